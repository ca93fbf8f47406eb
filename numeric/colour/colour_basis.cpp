#include "numeric/colour/colour_basis.h"

#include <algorithm>

namespace helicheck {
namespace {

void subtract(WordSum& from, const Rational& factor, const WordSum& other) {
  for (const auto& [word, coefficient] : other) {
    const auto entry = from.try_emplace(word, 0).first;
    entry->second -= factor * coefficient;
    if (entry->second == 0) from.erase(entry);
  }
}

}  // namespace

ColourBasis::ColourBasis(const std::vector<ColourTensor>& spanning) {
  // With the last leading word first, a new row seldom has to be taken off the earlier ones.
  std::vector<const WordSum*> sorted;
  for (const ColourTensor& tensor : spanning) {
    if (!tensor.is_zero()) sorted.push_back(&tensor.words());
  }
  std::ranges::stable_sort(sorted, [](const WordSum* a, const WordSum* b) {
    return b->begin()->first < a->begin()->first;
  });
  std::map<ColourWord, WordSum> rows;
  for (const WordSum* words : sorted) {
    WordSum rest = *words;
    for (const auto& [word, coefficient] : *words) {
      if (const auto row = rows.find(word); row != rows.end())
        subtract(rest, coefficient, row->second);
    }
    if (rest.empty()) continue;
    const auto [pivot, leading] = std::pair(*rest.begin());
    for (auto& [word, coefficient] : rest) coefficient /= leading;
    for (auto& [other, row] : rows) {
      if (pivot < other) break;
      if (const auto entry = row.find(pivot); entry != row.end())
        subtract(row, Rational(entry->second), rest);
    }
    rows.emplace(pivot, std::move(rest));
  }
  for (auto& [pivot, row] : rows) {
    pivots_.emplace(pivot, ColourComponents{{size(), 1}});
    elements_.emplace_back(std::move(row));
  }
  if (std::ranges::any_of(elements_, &ColourTensor::has_epsilon)) drop_dependent_elements();
}

void ColourBasis::drop_dependent_elements() {
  // Gram-Schmidt: element k is the sum over the squares of their coefficient at k times their
  // orthogonal tensor. A square starts with its own element, and a dependent element has none.
  const std::vector<ColourSquare> orthogonal = squares();
  std::vector<std::vector<Rational>> in_kept(size(), std::vector<Rational>(orthogonal.size(), 0));
  std::vector<ColourTensor> kept;
  for (const ColourSquare& square : orthogonal) {
    const int own = square.combination.front().first;
    std::vector<Rational> direction = in_kept[own];
    for (Rational& coefficient : direction) coefficient = -coefficient;
    direction[kept.size()] = 1;
    for (const auto& [element, weight] : square.combination) {
      for (std::size_t i = 0; i <= kept.size(); ++i) in_kept[element][i] += weight * direction[i];
    }
    kept.push_back(std::move(elements_[own]));
  }
  elements_ = std::move(kept);
  for (auto& [pivot, row] : pivots_) {
    const std::vector<Rational>& coefficients = in_kept[row.front().first];
    row.clear();
    for (int i = 0; i < size(); ++i) {
      if (coefficients[i] != 0) row.emplace_back(i, coefficients[i]);
    }
  }
}

ColourComponents ColourBasis::components(const ColourTensor& tensor) const {
  std::map<int, Rational> sums;
  for (const auto& [word, coefficient] : tensor.words()) {
    const auto pivot = pivots_.find(word);
    if (pivot == pivots_.end()) continue;
    for (const auto& [element, weight] : pivot->second) sums[element] += coefficient * weight;
  }
  std::erase_if(sums, [](const auto& entry) { return entry.second == 0; });
  return {sums.begin(), sums.end()};
}

}  // namespace helicheck
