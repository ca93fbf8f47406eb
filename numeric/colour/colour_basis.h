#pragma once

#include <limits>
#include <map>
#include <vector>

#include "numeric/colour/colour_matrix.h"

namespace helicheck {

/// A smallest basis of the span of some tensors. It is in reduced echelon form, so a component is
/// the coefficient of one word: a colour-ordered amplitude. Words with an epsilon are not
/// independent, since an antisymmetric tensor with four indices vanishes (Schouten's identity).
/// There the elements that others can express are found from the colour matrix, and left out.
class ColourBasis {
 public:
  /// Throws Unsupported as soon as more than `most` tensors are independent as sums of words.
  explicit ColourBasis(const TensorTable& spanning, int most = std::numeric_limits<int>::max());

  const std::vector<ColourTensor>& elements() const { return elements_; }
  int size() const { return static_cast<int>(elements_.size()); }

  /// Of each of some tensors in the span.
  std::vector<ColourComponents> components(const TensorTable& tensors) const;

  /// The colour matrix as a sum of squares: they add up to |amplitude|^2 summed over all colours.
  std::vector<ColourSquare> squares() const { return colour_squares(elements_); }

 private:
  void drop_dependent_elements();

  std::vector<ColourTensor> elements_;
  /// The leading word of each row of the echelon form, and that row in the basis.
  std::map<ColourWord, SparseRow> pivots_;
};

[[noreturn]] void refuse_colour_states(int most);

}  // namespace helicheck
