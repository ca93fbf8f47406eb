#include "numeric/colour/colour_tensor.h"

#include <algorithm>

namespace helicheck {
namespace {

using Words = std::map<ColourWord, Rational>;
using Generators = std::vector<int>;

constexpr int colours = 3;
/// Summed indices of a vertex are negative; they get labels above all others.
constexpr int first_dummy_label = 1000;

bool is_trace(const ColourString& string) { return string.row == ColourString::no_end; }

Generators piece(const Generators& from, std::size_t begin, std::size_t end) {
  return {from.begin() + begin, from.begin() + end};
}

Generators operator+(Generators a, const Generators& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// Multiplies out the strings that share a triplet index.
void join_strings(ColourWord& word) {
  for (std::size_t i = 0; i < word.size();) {
    const auto next = std::ranges::find(word, word[i].column, &ColourString::row);
    if (is_trace(word[i]) || next == word.end()) {
      ++i;
    } else if (&*next == &word[i]) {
      word[i].row = word[i].column = ColourString::no_end;
    } else {
      word[i] = {word[i].row, next->column, word[i].generators + next->generators};
      word.erase(next);
      i = 0;
    }
  }
}

void add_canonical(ColourWord word, Rational coefficient, Words& sum) {
  coefficient *= integer_power(colours, static_cast<long>(std::erase(word, ColourString{})));
  for (ColourString& string : word) {
    if (!is_trace(string)) continue;
    if (string.generators.size() == 1) return;
    std::ranges::rotate(string.generators, std::ranges::min_element(string.generators));
  }
  std::ranges::sort(word);
  const auto entry = sum.try_emplace(std::move(word), 0).first;
  entry->second += coefficient;
  if (entry->second == 0) sum.erase(entry);
}

void add_contracted(ColourWord word, const Rational& coefficient, Words& sum);

/// T^a_{ij} T^a_{kl} = (delta_il delta_kj - delta_ij delta_kl/N)/2, for the generators at place x
/// of string s and place y of string t.
void add_fierzed(const ColourWord& word, std::array<std::size_t, 4> places,
                 const Rational& coefficient, Words& sum) {
  const auto [s, x, t, y] = places;
  ColourWord singlet = word;
  singlet[t].generators.erase(singlet[t].generators.begin() + y);
  singlet[s].generators.erase(singlet[s].generators.begin() + x);
  add_contracted(std::move(singlet), -coefficient / (2 * colours), sum);

  const Generators& first = word[s].generators;
  const Generators& second = word[t].generators;
  const Generators a = piece(first, 0, x);
  const Generators d = piece(second, y + 1, second.size());
  ColourWord crossed = word;
  if (s == t) {
    crossed[s].generators = a + d;
    crossed.push_back({.generators = piece(first, x + 1, y)});
  } else {
    const Generators b = piece(first, x + 1, first.size());
    const Generators c = piece(second, 0, y);
    if (is_trace(word[t])) {
      crossed[s].generators = a + d + c + b;
      crossed.erase(crossed.begin() + t);
    } else if (is_trace(word[s])) {
      crossed[t].generators = c + b + a + d;
      crossed.erase(crossed.begin() + s);
    } else {
      crossed[s] = {word[s].row, word[t].column, a + d};
      crossed[t] = {word[t].row, word[s].column, c + b};
    }
  }
  add_contracted(std::move(crossed), coefficient / 2, sum);
}

void add_contracted(ColourWord word, const Rational& coefficient, Words& sum) {
  if (std::ranges::any_of(word,
                          [](const auto& s) { return is_trace(s) && s.generators.size() == 1; }))
    return;
  for (std::size_t s = 0; s < word.size(); ++s) {
    for (std::size_t x = 0; x < word[s].generators.size(); ++x) {
      for (std::size_t t = s; t < word.size(); ++t) {
        for (std::size_t y = t == s ? x + 1 : 0; y < word[t].generators.size(); ++y) {
          if (word[s].generators[x] != word[t].generators[y]) continue;
          return add_fierzed(word, {s, x, t, y}, coefficient, sum);
        }
      }
    }
  }
  add_canonical(std::move(word), coefficient, sum);
}

void add_product(ColourWord a, const ColourWord& b, const Rational& coefficient, Words& sum) {
  a.insert(a.end(), b.begin(), b.end());
  join_strings(a);
  add_contracted(std::move(a), coefficient, sum);
}

ColourTensor tensor_of(ColourFactor::Kind kind, const std::vector<int>& index) {
  using Kind = ColourFactor::Kind;
  Words words;
  const auto add = [&](const ColourString& string, int weight) {
    add_product({string}, {}, weight, words);
  };
  if (kind == Kind::triplet_delta) {
    add({index[0], index[1]}, 1);
  } else if (kind == Kind::t) {
    add({index[1], index[2], {index[0]}}, 1);
  } else {
    add({.generators = index}, 2);
    if (kind != Kind::octet_delta)
      add({.generators = {index[0], index[2], index[1]}}, kind == Kind::f ? -2 : 2);
  }
  return ColourTensor(std::move(words));
}

}  // namespace

ColourTensor::ColourTensor() : words_{{ColourWord{}, 1}} {}

ColourTensor::ColourTensor(const ColourStructure& structure, std::span<const int> labels)
    : ColourTensor() {
  for (const ColourFactor& factor : structure) {
    std::vector<int> indices = factor.indices;
    for (int& index : indices) index = index < 0 ? first_dummy_label - index : labels[index];
    *this = *this * tensor_of(factor.kind, indices);
  }
}

ColourTensor ColourTensor::relabelled(int from, int to) const {
  Words words;
  for (const auto& [original, coefficient] : words_) {
    ColourWord word = original;
    for (ColourString& string : word) {
      if (string.row == from) string.row = to;
      if (string.column == from) string.column = to;
      std::ranges::replace(string.generators, from, to);
    }
    add_product(std::move(word), {}, coefficient, words);
  }
  return ColourTensor(std::move(words));
}

ColourTensor operator*(const ColourTensor& a, const ColourTensor& b) {
  Words words;
  for (const auto& [first, x] : a.words_) {
    for (const auto& [second, y] : b.words_) add_product(first, second, x * y, words);
  }
  return ColourTensor(std::move(words));
}

Expr colour_phase(const ColourStructure& structure) {
  return pow(-Expr::i(), static_cast<int>(std::ranges::count(structure, ColourFactor::Kind::f,
                                                             &ColourFactor::kind)));
}

Rational colour_product(const ColourWord& a, const ColourWord& b) {
  ColourWord conjugate = a;
  for (ColourString& string : conjugate) {
    std::swap(string.row, string.column);
    std::ranges::reverse(string.generators);
  }
  Words number;
  add_product(std::move(conjugate), b, 1, number);
  return number.empty() ? 0 : number.begin()->second;
}

}  // namespace helicheck
