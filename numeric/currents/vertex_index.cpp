#include "numeric/currents/vertex_index.h"

#include <algorithm>
#include <bit>

namespace helicheck {
namespace {

std::uint64_t particle_hash(int particle) {
  const std::uint64_t spread = (particle + std::uint64_t{1}) * 0x9E3779B97F4A7C15;
  return (spread ^ spread >> 32) * 0x9E3779B97F4A7C15 >> 16;
}

/// A sum, so that the order does not matter and one particle can be taken out.
std::uint64_t content_hash(std::span<const int> particles) {
  std::uint64_t sum = 0;
  for (const int particle : particles) sum += particle_hash(particle);
  return sum;
}

}  // namespace

VertexIndex::VertexIndex(const Model& model, int most_legs)
    : model_(model), first_entries_(std::bit_ceil(4 * model.vertices.size()), no_entry) {
  entries_.reserve(first_entries_.size());
  // Backwards, since each entry goes to the front of its bucket.
  for (int vertex = static_cast<int>(model.vertices.size()) - 1; vertex >= 0; --vertex) {
    const std::span<const int> particles = model.vertices[vertex].particles;
    if (particles.size() < 3 || std::ssize(particles) > most_legs) continue;
    most_given_ = std::max(most_given_, particles.size() - 1);
    const std::uint64_t of_all = content_hash(particles);
    for (auto open = particles.begin(); open != particles.end(); ++open) {
      if (std::find(particles.begin(), open, *open) != open) continue;
      const std::uint64_t hash = of_all - particle_hash(*open);
      int& first = first_entries_[hash & (first_entries_.size() - 1)];
      entries_.push_back({{vertex, *open}, hash, first});
      first = static_cast<int>(entries_.size()) - 1;
    }
  }
}

std::vector<VertexIndex::Completion> VertexIndex::completions(std::span<const int> given) const {
  std::vector<Completion> found;
  const std::uint64_t hash = content_hash(given);
  for (int next = first_entries_[hash & (first_entries_.size() - 1)]; next != no_entry;) {
    const Entry& entry = entries_[next];
    next = entry.next;
    if (entry.hash != hash) continue;
    std::vector<int> all(given.begin(), given.end());
    all.push_back(entry.completion.particle);
    if (std::ranges::is_permutation(all, model_.vertices[entry.completion.vertex].particles))
      found.push_back(entry.completion);
  }
  return found;
}

}  // namespace helicheck
