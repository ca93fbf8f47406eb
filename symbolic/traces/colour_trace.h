#pragma once

#include <vector>

#include "model/vertex.h"

/// SU(3) colour sums. Here each f stands for i f, which makes them real.
///
/// Everything is reduced to lines of triplets: a sextet is a symmetric pair of them, epsilon times
/// epsilon_bar is a determinant of deltas, and f and d are traces of generators. The Fierz identity
/// then removes the generators, and each closed line gives a factor 3.
namespace helicheck {

/// The sum of a* b over the colours of the legs.
Rational colour_overlap(const ColourStructure& a, const ColourStructure& b);

/// Orthogonal colour tensors that span some structures.
struct OrthogonalColours {
  /// The overlap of each basis tensor with itself.
  std::vector<Rational> norms;
  /// Of each structure, along the basis tensors. Those that are left out at the end are zero.
  std::vector<std::vector<Rational>> components;
};

OrthogonalColours orthogonalise(const std::vector<ColourStructure>& structures);

}  // namespace helicheck
