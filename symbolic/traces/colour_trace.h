#pragma once

#include <vector>

#include "model/vertex.h"

/// SU(3) colour sums by the Fierz identity. Here each f stands for i f, which makes them real.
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
