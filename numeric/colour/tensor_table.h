#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "numeric/colour/colour_tensor.h"

namespace helicheck {

/// Pairs of a position and its coefficient, which is not zero.
using SparseRow = std::vector<std::pair<int, SmallRational>>;

/// Adds up sparse rows, in a time that does not depend on their width.
class RowSum {
 public:
  void add(int position, const SmallRational& coefficient);
  void add(const SparseRow& row, const SmallRational& factor);
  /// In the order of the positions. Empties the sum.
  SparseRow take();

 private:
  std::vector<SmallRational> sums_;
  std::vector<int> touched_;
};

/// Tensors as rows over one list of words. The tensors of a process share most of their words, so
/// each word is multiplied or relabelled once, and the rest is arithmetic.
class TensorTable {
 public:
  explicit TensorTable(const std::vector<ColourTensor>& tensors = {});
  TensorTable(TensorTable&&) = default;
  TensorTable& operator=(TensorTable&&) = default;

  const std::vector<SparseRow>& rows() const { return rows_; }
  /// The entries of all rows together.
  std::size_t terms() const { return terms_; }
  int words() const { return static_cast<int>(words_.size()); }
  const ColourWord& word(int position) const { return *words_[position]; }
  std::optional<int> position_of(const ColourWord& word) const;

  /// Appends the tensors of `other`, with each label k that has an entry replaced by labels[k].
  void add_relabelled(const TensorTable& other, std::span<const int> labels);

  /// Each tensor of a times each of b, with those of b running fastest.
  friend TensorTable operator*(const TensorTable& a, const TensorTable& b);

 private:
  struct WordHash {
    std::size_t operator()(const ColourWord& word) const;
  };

  int listed(const ColourWord& word);
  SparseRow row_of(const WordSum& sum);
  void add(SparseRow row);

  std::unordered_map<ColourWord, int, WordHash> positions_;
  /// The keys of positions_.
  std::vector<const ColourWord*> words_;
  std::vector<SparseRow> rows_;
  std::size_t terms_ = 0;
};

}  // namespace helicheck
