#include "numeric/colour/colour_basis.h"

#include <algorithm>

namespace helicheck {
namespace {

using Words = std::map<ColourWord, Rational>;
using Matrix = std::vector<std::vector<Rational>>;

void subtract(Words& from, const Rational& factor, const Words& other) {
  for (const auto& [word, coefficient] : other) {
    const auto entry = from.try_emplace(word, 0).first;
    entry->second -= factor * coefficient;
    if (entry->second == 0) from.erase(entry);
  }
}

/// Products of words. Most pairs repeat another with the labels changed, and are looked up.
class WordProducts {
 public:
  const Rational& operator()(const ColourWord& a, const ColourWord& b) {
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
  std::map<std::string, Rational> known_;
};

/// The lower triangle of the colour matrix.
Matrix gram_matrix(const std::vector<ColourTensor>& elements) {
  std::map<ColourWord, ColourComponents> users;
  Matrix gram;
  for (const ColourTensor& element : elements) {
    for (const auto& [word, coefficient] : element.words())
      users[word].emplace_back(gram.size(), coefficient);
    gram.emplace_back(gram.size() + 1, 0);
  }
  WordProducts product;
  for (const auto& [left, rows] : users) {
    std::vector<Rational> with_element(elements.size(), 0);
    for (const auto& [right, columns] : users) {
      const Rational& value = product(left, right);
      for (const auto& [column, coefficient] : columns) with_element[column] += coefficient * value;
    }
    for (const auto& [row, coefficient] : rows) {
      for (int column = 0; column <= row; ++column)
        gram[row][column] += coefficient * with_element[column];
    }
  }
  return gram;
}

}  // namespace

ColourBasis::ColourBasis(const std::vector<ColourTensor>& spanning) {
  std::map<ColourWord, Words> rows;
  for (const ColourTensor& tensor : spanning) {
    Words rest = tensor.words();
    for (const auto& [word, coefficient] : tensor.words()) {
      if (const auto row = rows.find(word); row != rows.end())
        subtract(rest, coefficient, row->second);
    }
    if (rest.empty()) continue;
    const auto [pivot, leading] = std::pair(*rest.begin());
    for (auto& [word, coefficient] : rest) coefficient /= leading;
    for (auto& [other, row] : rows) {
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

std::vector<ColourSquare> ColourBasis::squares() const {
  Matrix gram = gram_matrix(elements_);
  std::vector<ColourSquare> result;
  for (int k = 0; k < size(); ++k) {
    // Words that differ for general N can be dependent for N = 3: then a whole column is zero.
    if (gram[k][k] == 0) continue;
    ColourSquare square{gram[k][k], {{k, 1}}};
    for (int row = k + 1; row < size(); ++row) {
      if (gram[row][k] == 0) continue;
      const Rational factor = gram[row][k] / gram[k][k];
      square.combination.emplace_back(row, factor);
      for (int column = k + 1; column <= row; ++column)
        gram[row][column] -= factor * gram[column][k];
    }
    result.push_back(std::move(square));
  }
  return result;
}

}  // namespace helicheck
