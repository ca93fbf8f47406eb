#include "numeric/colour/colour_matrix.h"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "base/interrupt.h"

namespace helicheck {
namespace {

/// Products of words. Most pairs repeat another with the labels changed, and are looked up.
class WordProducts {
 public:
  const SmallRational& operator()(const ColourWord& a, const ColourWord& b) {
    seen_.clear();
    key_.clear();
    append(a);
    append(b);
    const auto [entry, is_new] = known_.try_emplace(key_);
    if (is_new) entry->second = colour_product(a, b);
    return entry->second;
  }

 private:
  void append(const ColourWord& word) {
    for (const ColourString& string : word) {
      key_ += string.row == ColourString::no_end ? '(' : '[';
      append(string.row);
      append(string.column);
      for (const int label : string.generators) append(label);
    }
    key_ += '|';
  }

  void append(int label) {
    if (label >= ColourString::first_junction) {
      key_ += {'e', static_cast<char>(label - ColourString::first_junction)};
      return;
    }
    const auto position = std::ranges::find(seen_, label) - seen_.begin();
    if (position == std::ssize(seen_)) seen_.push_back(label);
    key_ += static_cast<char>(position);
  }

  std::vector<int> seen_;
  std::string key_;
  std::unordered_map<std::string, SmallRational> known_;
};

/// Only one row is computed for each set of elements that the symmetries connect.
ColourMatrix products_of(const TensorTable& basis, const std::vector<BasisSymmetry>& symmetries) {
  const std::vector<SparseRow>& elements = basis.rows();
  WordProducts product;
  ColourMatrix matrix(elements.size());
  for (int first = 0; first < std::ssize(elements); ++first) {
    if (!matrix[first].empty()) continue;
    heed_interrupt();
    std::vector<SmallRational> with_words(basis.words());
    for (const auto& [left, coefficient] : elements[first]) {
      for (int right = 0; right < basis.words(); ++right)
        with_words[right] += coefficient * product(basis.word(left), basis.word(right));
    }
    for (const SparseRow& element : elements) {
      SmallRational& entry = matrix[first].emplace_back();
      for (const auto& [right, coefficient] : element) entry += coefficient * with_words[right];
    }
    for (std::vector<int> waiting{first}; !waiting.empty();) {
      const int known = waiting.back();
      waiting.pop_back();
      for (const BasisSymmetry& symmetry : symmetries) {
        const auto [row, sign] = symmetry[known];
        if (!matrix[row].empty()) continue;
        matrix[row].reserve(elements.size());
        for (const SignedElement column : symmetry)
          matrix[row].emplace_back(sign * column.sign * matrix[known][column.position]);
        waiting.push_back(row);
      }
    }
  }
  return matrix;
}

/// The decomposition L D L^T of the products within a block.
void add_squares(const ColourMatrix& of_elements, const std::vector<SymmetrisedTensor>& block,
                 std::vector<ColourSquare>& squares) {
  // The signed sum of the components goes with the mean of the signed elements. By symmetry each
  // element of a mean has the same product with another mean, so the first stands for all.
  std::vector<std::vector<Rational>> matrix(block.size());
  for (std::size_t row = 0; row < block.size(); ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      SmallRational total;
      for (const auto [position, sign] : block[column].elements)
        total += sign * of_elements[block[row].elements.front().position][position];
      matrix[row].push_back((total / static_cast<int>(block[column].elements.size())).rational());
    }
  }
  Rational product;
  for (int k = 0; k < std::ssize(matrix); ++k) {
    heed_interrupt();
    // Words that differ for general N can be dependent for N = 3: then a whole column is zero.
    if (matrix[k][k] == 0) continue;
    ColourSquare square{matrix[k][k], {{block[k].value, 1}}};
    for (int row = k + 1; row < std::ssize(matrix); ++row) {
      if (matrix[row][k] == 0) continue;
      const Rational factor = matrix[row][k] / matrix[k][k];
      square.combination.emplace_back(block[row].value, SmallRational(factor));
      for (int column = k + 1; column <= row; ++column) {
        product = factor * matrix[column][k];
        matrix[row][column] -= product;
      }
    }
    squares.push_back(std::move(square));
  }
}

}  // namespace

ColourMatrix colour_matrix(const std::vector<ColourTensor>& elements) {
  const TensorTable basis(elements);
  return products_of(basis, symmetries_of(basis));
}

std::vector<ColourSquare> colour_squares(const std::vector<ColourTensor>& elements) {
  std::vector<ColourSquare> squares;
  const ColourBlocks whole = colour_blocks(static_cast<int>(elements.size()), {});
  add_squares(colour_matrix(elements), whole.blocks.front(), squares);
  return squares;
}

ColourSumOutline::ColourSumOutline(const std::vector<ColourTensor>& elements)
    : basis_(elements),
      symmetries_(symmetries_of(basis_)),
      blocks_(colour_blocks(static_cast<int>(elements.size()), symmetries_)) {}

std::size_t ColourSumOutline::terms_of_sums() const {
  std::size_t terms = 0;
  for (const SparseRow& sum : blocks_.sums) terms += sum.size();
  return terms;
}

std::size_t ColourSumOutline::most_terms_of_squares() const {
  std::size_t terms = 0;
  for (const auto& block : blocks_.blocks) terms += block.size() * (block.size() + 1) / 2;
  return terms;
}

ColourSum ColourSumOutline::worked_out() const {
  const ColourMatrix matrix = products_of(basis_, symmetries_);
  ColourSum sum{blocks_.sums, {}};
  for (const auto& block : blocks_.blocks) add_squares(matrix, block, sum.squares);
  return sum;
}

}  // namespace helicheck
