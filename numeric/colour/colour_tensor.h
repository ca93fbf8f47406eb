#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "model/vertex.h"
#include "numeric/colour/colour_word.h"

/// Exact SU(3) algebra in the basis of traces and strings of generators.
///
/// f and d are written as traces, a sextet index as a symmetric pair of triplet indices, and an
/// epsilon as a junction at which three strings end. A product ends as a sum of words with no
/// summed index.
namespace helicheck {

/// An SU(3) tensor as a sum of words with rational coefficients. Its indices are labels from 0 to
/// 999; one that stands twice in a product is summed.
class ColourTensor {
 public:
  /// The number 1.
  ColourTensor();

  /// The colour structure of a vertex whose leg i has the index labels[i], with i f in place of
  /// each f so that it is real. colour_phase() is what that leaves over.
  ColourTensor(const ColourStructure& structure, std::span<const int> labels);

  explicit ColourTensor(WordSum words) : words_(std::move(words)) {}

  const WordSum& words() const { return words_; }
  bool is_zero() const { return words_.empty(); }
  /// Whether its only indices are those of legs 0, 1 ... with these Particle::colour.
  bool has_indices(std::span<const int> colours) const;

  /// Both indices of a sextet move.
  ColourTensor relabelled(int from, int to) const;

  friend ColourTensor operator*(const ColourTensor& a, const ColourTensor& b);
  bool operator==(const ColourTensor&) const = default;

 private:
  WordSum words_;
};

/// "T(1,2,3,4) Tr(5,6)", with each label plus one. The second index of a sextet has a prime, and
/// those that end on an epsilon are letters, as in "T(3,a,1) Eps(a,2,4)".
std::string to_string(const ColourWord& word);

/// (-i)^k for a structure with k factors f.
Expr colour_phase(const ColourStructure& structure);

/// The sum of conj(a) b over all indices, which the two share.
Rational colour_product(const ColourTensor& a, const ColourTensor& b);

}  // namespace helicheck
