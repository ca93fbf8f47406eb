#pragma once

#include <array>
#include <functional>
#include <vector>

#include "model/vertex.h"

namespace helicheck::lag {

/// One product of tensors in a Feynman rule.
struct TensorProduct {
  ColourStructure colour = {};
  /// Their projectors stand apart, so that products which differ only in those are neighbours.
  std::vector<DiracChain> chains = {};
  std::vector<std::array<Slot, 2>> dots = {};
  std::vector<std::array<Slot, 4>> epsilons = {};
  std::vector<Chirality> chiralities = {};

  auto operator<=>(const TensorProduct&) const = default;
};

/// Writes the Lorentz part of the product as a sum of products in a standard form, and hands each
/// to `take` with its factor. Chains run from the higher leg to the lower, have a projector, and
/// have their gamma matrices in order, by {gamma^mu, gamma^nu} = 2 g^{mu nu}.
void standard_forms(TensorProduct product,
                    const std::function<void(const TensorProduct&, long)>& take);

/// Sorts the factors and numbers the summed indices. Gives the sign, or 0 if the product vanishes.
int standardise(ColourStructure& colour);

}  // namespace helicheck::lag
