// Rescales each vertex of a model in turn, and counts the faults that the check of a whole model
// detects and names first. It fails unless all are detected and 95% are named with their factor.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "checks/diagnosis/fit.h"
#include "checks/model/examination.h"

namespace helicheck {
namespace {

struct Mutation {
  int vertex;
  Rational factor;
};

/// All of them, or a seeded sample.
std::vector<Mutation> mutations_of(const Model& model, std::size_t sample, std::uint64_t seed) {
  std::vector<Mutation> all;
  for (int vertex = 0; vertex < std::ssize(model.vertices); ++vertex) {
    for (const Rational& factor : {Rational(-1), Rational(2), fraction(1'000'001, 1'000'000)})
      all.push_back({vertex, factor});
  }
  if (sample == 0 || sample >= all.size()) return all;
  Random random(seed);
  for (std::size_t i = 0; i < sample; ++i) std::swap(all[i], all[i + random.below(all.size() - i)]);
  all.resize(sample);
  return all;
}

int run(const std::string& name, std::size_t sample, std::uint64_t seed) {
  const WorkingPrecision precision(50);
  const Examination sound(load_model({name}), {.seed = seed});
  if (std::ranges::any_of(sound.trials(), &Trial::failed))
    throw InputError(name, "fails its check as it is");
  const std::vector<Mutation> mutations = mutations_of(sound.model(), sample, seed);
  std::size_t detected = 0;
  std::size_t named = 0;
  std::size_t alone = 0;
  for (const auto& [position, factor] : mutations) {
    Vertex vertex = sound.model().vertices[position];
    for (VertexTerm& term : vertex.terms) term.coupling = factor * term.coupling;
    const Examination mutant(sound, position, vertex);
    const std::vector<Suspect>& suspects = mutant.suspects();
    const bool is_detected = std::ranges::any_of(mutant.trials(), &Trial::failed);
    const bool is_named = !suspects.empty() && suspects[0].vertex == vertex.name &&
                          suspects[0].factor == factor_text(to_mp(1 / factor));
    detected += is_detected ? 1 : 0;
    named += is_named ? 1 : 0;
    alone += is_named && suspects.size() == 1 ? 1 : 0;
    if (is_named) continue;
    fmt::print("{} times {}: {}\n", label_of(sound.model(), vertex), to_string(factor),
               !is_detected       ? "not detected"
               : suspects.empty() ? "no suspect"
                                  : suspects[0].detail);
  }
  fmt::print(
      "{} faults in {} vertices: {} detected, {} named first with the right factor, {} of those as "
      "the only suspect\n",
      mutations.size(), sound.model().vertices.size(), detected, named, alone);
  return detected == mutations.size() && 100 * named >= 95 * mutations.size() ? 0 : 1;
}

}  // namespace
}  // namespace helicheck

int main(int argc, char** argv) {
  CLI::App app("Plants faults in the vertices of a model and counts those that helicheck finds.");
  std::string model;
  std::size_t sample = 0;
  std::uint64_t seed = 1;
  app.add_option("MODEL", model, "as for --model, such as the folder made by helicheck export")
      ->required();
  app.add_option("--sample", sample, "plant only so many faults, drawn at random");
  app.add_option("--seed", seed, "seed of the sample and of the checks");
  CLI11_PARSE(app, argc, argv);
  try {
    return helicheck::run(model, sample, seed);
  } catch (const helicheck::InputError& error) {
    fmt::print(stderr, "mutation: {}\n", error.what());
    return 2;
  }
}
