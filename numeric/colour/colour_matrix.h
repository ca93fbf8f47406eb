#pragma once

#include <cstddef>
#include <vector>

#include "numeric/colour/colour_blocks.h"

/// The sum of |amplitude|^2 over all colours, from the components of the amplitude in a basis.
///
/// That is a quadratic form, the colour matrix, and elimination turns it into a sum of squares. For
/// a large basis most of that work is saved by its symmetries: see colour_blocks.h.
namespace helicheck {

/// Pairs of a position in a basis and its coefficient.
using ColourComponents = SparseRow;

/// The colour_product() of each element with each.
using ColourMatrix = std::vector<std::vector<SmallRational>>;
ColourMatrix colour_matrix(const std::vector<ColourTensor>& elements);

/// weight * |sum of coefficient * amplitude[position]|^2
struct ColourSquare {
  Rational weight;
  ColourComponents combination;
};

/// The squares for the components along `elements`. Each starts with an element of its own, with
/// the coefficient 1. An element that depends on earlier ones has no square.
std::vector<ColourSquare> colour_squares(const std::vector<ColourTensor>& elements);

/// The same sum with fewer terms.
struct ColourSum {
  /// Each adds one value to a list that starts with the components, from those that are there.
  std::vector<ColourComponents> sums;
  /// Of the values in that list.
  std::vector<ColourSquare> squares;
};

/// The shape of a ColourSum, which is known long before its coefficients.
class ColourSumOutline {
 public:
  explicit ColourSumOutline(const std::vector<ColourTensor>& elements);

  std::size_t terms_of_sums() const;
  /// If no coefficient happens to vanish.
  std::size_t most_terms_of_squares() const;

  ColourSum worked_out() const;

 private:
  TensorTable basis_;
  std::vector<BasisSymmetry> symmetries_;
  ColourBlocks blocks_;
};

}  // namespace helicheck
