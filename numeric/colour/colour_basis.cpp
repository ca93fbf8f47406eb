#include "numeric/colour/colour_basis.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>
#include <span>

#include "base/error.h"
#include "base/interrupt.h"

// After GMP's header, which FLINT looks for.
#include <flint/fmpq_mat.h>

namespace helicheck {
namespace {

/// Gauss-Jordan elimination, one row at a time. The rows that it keeps are in the order of columns.
class EchelonForm {
 public:
  explicit EchelonForm(int columns) : rows_(columns) {}

  void add(const SparseRow& row) {
    sum_.add(row, 1);
    for (const auto& [column, coefficient] : row) {
      if (!rows_[column].empty()) sum_.add(rows_[column], -coefficient);
    }
    SparseRow rest = sum_.take();
    if (rest.empty()) return;
    heed_interrupt();
    const auto [pivot, leading] = rest.front();
    for (auto& [column, coefficient] : rest) coefficient = coefficient / leading;
    const auto place = std::ranges::lower_bound(pivots_, pivot);
    for (const int earlier : std::span(pivots_.begin(), place)) {
      SparseRow& other = rows_[earlier];
      const auto entry = std::ranges::lower_bound(other, pivot, {}, &SparseRow::value_type::first);
      if (entry == other.end() || entry->first != pivot) continue;
      sum_.add(other, 1);
      sum_.add(rest, -entry->second);
      other = sum_.take();
    }
    pivots_.insert(place, pivot);
    rows_[pivot] = std::move(rest);
  }

  /// The leading columns, in rising order.
  const std::vector<int>& pivots() const { return pivots_; }
  const SparseRow& row(int pivot) const { return rows_[pivot]; }

 private:
  std::vector<int> pivots_;
  /// By pivot.
  std::vector<SparseRow> rows_;
  RowSum sum_;
};

/// The rows of the reduced echelon form that are not zero. A dense matrix is left to FLINT, which
/// avoids the long numbers on the way.
std::vector<SparseRow> echelon_form(const ColourMatrix& matrix) {
  const auto size = static_cast<int>(matrix.size());
  fmpq_mat_struct dense;
  fmpq_mat_init(&dense, size, size);
  const std::unique_ptr<fmpq_mat_struct, void (*)(fmpq_mat_struct*)> owner(&dense, fmpq_mat_clear);
  for (int i = 0; i < size; ++i) {
    for (int k = 0; k < size; ++k)
      fmpq_set_mpq(fmpq_mat_entry(&dense, i, k), matrix[i][k].rational().get_mpq_t());
  }
  std::vector<SparseRow> rows(fmpq_mat_rref(&dense, &dense));
  Rational entry;
  for (int i = 0; i < std::ssize(rows); ++i) {
    for (int k = 0; k < size; ++k) {
      fmpq_get_mpq(entry.get_mpq_t(), fmpq_mat_entry(&dense, i, k));
      if (entry != 0) rows[i].emplace_back(k, SmallRational(entry));
    }
  }
  return rows;
}

/// The tensors that are not zero, with word order[k] in column k, and the leading one in front.
std::vector<SparseRow> rows_to_eliminate(const TensorTable& table, const std::vector<int>& order) {
  std::vector<int> column_of(order.size());
  for (int column = 0; column < std::ssize(order); ++column) column_of[order[column]] = column;
  std::vector<SparseRow> rows;
  for (SparseRow row : table.rows()) {
    if (row.empty()) continue;
    for (auto& [word, coefficient] : row) word = column_of[word];
    std::ranges::iter_swap(row.begin(),
                           std::ranges::min_element(row, {}, &SparseRow::value_type::first));
    rows.push_back(std::move(row));
  }
  // With the last leading word first, a new row seldom has to be taken off the earlier ones.
  std::ranges::stable_sort(rows, std::greater(),
                           [](const SparseRow& row) { return row.front().first; });
  return rows;
}

}  // namespace

void refuse_colour_states(int most) {
  throw Unsupported(fmt::format("the process is beyond the limit of {} colour states", most));
}

ColourBasis::ColourBasis(const TensorTable& spanning, int most) {
  std::vector<int> order(spanning.words());
  std::iota(order.begin(), order.end(), 0);
  const auto word_at = [&](int position) -> const ColourWord& { return spanning.word(position); };
  std::ranges::sort(order, {}, word_at);
  EchelonForm echelon(spanning.words());
  for (const SparseRow& row : rows_to_eliminate(spanning, order)) {
    echelon.add(row);
    if (std::ssize(echelon.pivots()) > most) refuse_colour_states(most);
  }
  for (const int pivot : echelon.pivots()) {
    WordSum words;
    for (const auto& [column, coefficient] : echelon.row(pivot))
      words.emplace_hint(words.end(), word_at(order[column]), coefficient);
    pivots_.emplace(word_at(order[pivot]), SparseRow{{size(), 1}});
    elements_.emplace_back(std::move(words));
  }
  const auto has_epsilon = [&](int word) {
    return std::ranges::any_of(word_at(word), ends_at_junction);
  };
  if (std::ranges::any_of(order, has_epsilon)) drop_dependent_elements();
}

void ColourBasis::drop_dependent_elements() {
  // The columns of the colour matrix obey the same linear relations as the elements.
  const std::vector<SparseRow> relations = echelon_form(colour_matrix(elements_));
  std::vector<SparseRow> in_kept(size());
  std::vector<ColourTensor> kept;
  for (const SparseRow& row : relations) {
    for (const auto& [element, weight] : row)
      in_kept[element].emplace_back(static_cast<int>(kept.size()), weight);
    kept.push_back(std::move(elements_[row.front().first]));
  }
  elements_ = std::move(kept);
  for (auto& [pivot, row] : pivots_) row = std::move(in_kept[row.front().first]);
}

std::vector<ColourComponents> ColourBasis::components(const TensorTable& tensors) const {
  std::vector<const SparseRow*> of_words(tensors.words());
  for (const auto& [word, row] : pivots_) {
    if (const auto position = tensors.position_of(word)) of_words[*position] = &row;
  }
  std::vector<ColourComponents> result;
  RowSum sum;
  for (const SparseRow& row : tensors.rows()) {
    for (const auto& [word, coefficient] : row) {
      if (of_words[word] != nullptr) sum.add(*of_words[word], coefficient);
    }
    result.push_back(sum.take());
  }
  return result;
}

}  // namespace helicheck
