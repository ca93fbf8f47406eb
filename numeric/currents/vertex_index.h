#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/model.h"

namespace helicheck {

/// Finds the vertices at which some particles can meet. It is a hash table in two flat arrays, so
/// that building it takes next to no time even in a model with thousands of vertices.
class VertexIndex {
 public:
  struct Completion {
    /// A position in Model::vertices.
    int vertex;
    /// The one particle of the vertex that was not given.
    int particle;
  };

  /// Leaves out the vertices that have more than `most_legs`. `model` must outlive it.
  VertexIndex(const Model& model, int most_legs);

  /// In the order of the vertices.
  std::vector<Completion> completions(std::span<const int> given) const;
  /// The most particles that can be given with success.
  std::size_t most_given() const { return most_given_; }

 private:
  static constexpr int no_entry = -1;

  struct Entry {
    Completion completion;
    std::uint64_t hash;
    int next;
  };

  const Model& model_;
  std::vector<Entry> entries_;
  /// By bucket.
  std::vector<int> first_entries_;
  std::size_t most_given_ = 0;
};

}  // namespace helicheck
