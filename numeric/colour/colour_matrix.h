#pragma once

#include <utility>
#include <vector>

#include "numeric/colour/colour_tensor.h"

/// The sum of |amplitude|^2 over all colours, from the components of the amplitude in a basis.
///
/// That is a quadratic form, the colour matrix, and elimination turns it into a sum of squares. For
/// a large basis most of that work can be saved. Exchanging two gluons, or charge conjugation,
/// often just permutes the basis. Combinations that are even or odd under such a symmetry do not
/// interfere, so k commuting symmetries split the matrix into 2^k blocks.
namespace helicheck {

/// Pairs of a position in a basis and its coefficient, which is not zero.
using ColourComponents = std::vector<std::pair<int, Rational>>;

/// weight * |sum of coefficient * amplitude[position]|^2
struct ColourSquare {
  Rational weight;
  ColourComponents combination;
};

/// The squares for the components along `elements`. Each starts with an element of its own, with
/// the coefficient 1. An element that depends on earlier ones has no square.
std::vector<ColourSquare> colour_squares(const std::vector<ColourTensor>& elements);

/// The same sum in two stages, with fewer terms.
struct ColourSum {
  /// Combinations of the components.
  std::vector<ColourComponents> symmetrised;
  /// Of those combinations.
  std::vector<ColourSquare> squares;
};

ColourSum blockwise_colour_sum(const std::vector<ColourTensor>& elements);

}  // namespace helicheck
