#pragma once

#include <compare>
#include <vector>

#include "numeric/colour/tensor_table.h"

/// The symmetries of a colour basis, and the blocks into which they split its colour matrix.
///
/// Exchanging two gluons, or charge conjugation, often just permutes the basis. Combinations that
/// are even and odd under such a symmetry do not interfere, so it cuts a block in two. That costs
/// one sum and one difference for each pair of elements, as in a fast Fourier transform.
namespace helicheck {

struct SignedElement {
  int position;
  int sign;
  auto operator<=>(const SignedElement&) const = default;
};

/// The image of each element under a map that keeps all products, and is its own inverse.
using BasisSymmetry = std::vector<SignedElement>;

std::vector<BasisSymmetry> symmetries_of(const TensorTable& basis);

/// A sum of elements that each symmetry of its block takes to plus or minus itself.
struct SymmetrisedTensor {
  /// In rising order. The first has the sign 1.
  std::vector<SignedElement> elements;
  /// The position of the same sum of the components, in the list that ColourBlocks::sums makes.
  int value;
};

struct ColourBlocks {
  /// Each adds one value to a list that starts with the components, from those that are there.
  std::vector<SparseRow> sums;
  std::vector<std::vector<SymmetrisedTensor>> blocks;
};

ColourBlocks colour_blocks(int size, const std::vector<BasisSymmetry>& symmetries);

}  // namespace helicheck
