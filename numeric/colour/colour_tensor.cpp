#include "numeric/colour/colour_tensor.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "base/text.h"

namespace helicheck {
namespace {

using Words = std::map<ColourWord, Rational>;
using Generators = std::vector<int>;

constexpr int colours = 3;
/// Summed indices of a vertex are negative; they get labels above all others.
constexpr int first_dummy_label = 1000;
/// The two triplet indices of a sextet have its label, and its label plus this.
constexpr int second_of_sextet = 1 << 16;
/// For the indices that are summed within one step.
constexpr int first_scratch_label = 1 << 18;
constexpr int first_junction = ColourString::first_junction;

struct SignedPermutation {
  std::array<int, 3> order;
  int sign;
};

constexpr std::array<SignedPermutation, 6> permutations_of_three{{{{0, 1, 2}, 1},
                                                                  {{1, 2, 0}, 1},
                                                                  {{2, 0, 1}, 1},
                                                                  {{1, 0, 2}, -1},
                                                                  {{0, 2, 1}, -1},
                                                                  {{2, 1, 0}, -1}}};

bool is_junction(int end) { return end >= first_junction; }
int junction_of(int end) { return (end - first_junction) / 3; }
int junction_end(int junction, int index) { return first_junction + 3 * junction + index; }

bool ends_at_junction(const ColourString& string) {
  return is_junction(string.row) || is_junction(string.column);
}

void replace_end(ColourWord& word, int from, int to) {
  for (ColourString& string : word) {
    if (string.row == from) string.row = to;
    if (string.column == from) string.column = to;
  }
}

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

/// Numbers the junctions and their indices in the order of the strings' other ends, and gives the
/// sign of that.
int sort_junctions(ColourWord& word) {
  std::vector<std::pair<int, int*>> ends;
  for (ColourString& string : word) {
    if (is_junction(string.row)) ends.emplace_back(string.column, &string.row);
    if (is_junction(string.column)) ends.emplace_back(string.row, &string.column);
  }
  std::ranges::sort(ends);
  std::vector<int> junctions;
  std::map<int, std::vector<int>> earlier_ends;
  int sign = 1;
  for (const auto& [other, end] : ends) {
    std::vector<int>& earlier = earlier_ends[junction_of(*end)];
    if (earlier.empty()) junctions.push_back(junction_of(*end));
    for (const int before : earlier) sign = before > *end ? -sign : sign;
    const auto number = std::ranges::find(junctions, junction_of(*end)) - junctions.begin();
    earlier.push_back(*end);
    *end = junction_end(static_cast<int>(number), static_cast<int>(earlier.size()) - 1);
  }
  return sign;
}

void add_canonical(ColourWord word, Rational coefficient, Words& sum) {
  if (std::ranges::any_of(word, ends_at_junction)) coefficient *= sort_junctions(word);
  for (auto loops = std::erase(word, ColourString{}); loops > 0; --loops) coefficient *= colours;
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

/// The value of a product of traces in which each generator stands twice; else nothing. The Fierz
/// identity makes it a sum over the sets of pairs that are removed with a factor -1/N, while the
/// others cross their lines. Counting the loops is far quicker than rewriting the word.
std::optional<Rational> closed_value(const ColourWord& word) {
  constexpr int most_pairs = 10;
  std::vector<int> labels;
  std::vector<int> next;
  for (const ColourString& string : word) {
    if (!is_trace(string)) return std::nullopt;
    const auto first = static_cast<int>(labels.size());
    for (const int label : string.generators) {
      labels.push_back(label);
      next.push_back(static_cast<int>(labels.size()));
    }
    if (!string.generators.empty()) next.back() = first;
  }
  std::vector<int> partner(labels.size(), -1);
  std::vector<int> pair_of(labels.size());
  int pairs = 0;
  for (int place = 0; place < std::ssize(labels); ++place) {
    const auto first = static_cast<int>(std::ranges::find(labels, labels[place]) - labels.begin());
    if (first == place) continue;
    partner[first] = place;
    partner[place] = first;
    pair_of[first] = pair_of[place] = pairs++;
  }
  if (2 * pairs != std::ssize(labels) || pairs > most_pairs) return std::nullopt;

  long total = 0;
  for (unsigned removed = 0; removed < 1U << pairs; ++removed) {
    long term = 1;
    for (int pair = 0; pair < pairs; ++pair) term *= (removed >> pair & 1) != 0 ? -1 : colours;
    for (unsigned left = (1U << labels.size()) - 1; left != 0; term *= colours) {
      for (int place = std::countr_zero(left); (left >> place & 1) != 0;) {
        left &= ~(1U << place);
        place = next[(removed >> pair_of[place] & 1) != 0 ? place : partner[place]];
      }
    }
    total += term;
  }
  return total * integer_power(2 * colours, -pairs) *
         integer_power(colours, std::ranges::count(word, ColourString{}));
}

ColourWord adjoint(ColourWord word) {
  for (ColourString& string : word) {
    std::swap(string.row, string.column);
    std::ranges::reverse(string.generators);
  }
  return word;
}

/// Turns each pair of an epsilon and an epsilon-bar into deltas, and then sums all indices.
void add_joined(ColourWord word, const Rational& coefficient, Words& sum) {
  join_strings(word);
  if (const auto number = closed_value(word)) return add_canonical({}, coefficient * *number, sum);
  const auto epsilon = std::ranges::find_if(word, is_junction, &ColourString::column);
  const auto epsilon_bar = std::ranges::find_if(word, is_junction, &ColourString::row);
  if (epsilon == word.end() || epsilon_bar == word.end())
    return add_contracted(std::move(word), coefficient, sum);
  for (const auto& [order, sign] : permutations_of_three) {
    ColourWord term = word;
    for (int n = 0; n < 3; ++n) {
      replace_end(term, junction_end(junction_of(epsilon->column), n), first_scratch_label + n);
      replace_end(term, junction_end(junction_of(epsilon_bar->row), order[n]),
                  first_scratch_label + n);
    }
    add_joined(std::move(term), sign * coefficient, sum);
  }
}

void add_product(ColourWord a, const ColourWord& b, const Rational& coefficient, Words& sum) {
  // The junctions of b are numbered after those of a.
  const int shift = static_cast<int>(std::ranges::count_if(a, ends_at_junction));
  for (ColourString string : b) {
    if (is_junction(string.row)) string.row += shift;
    if (is_junction(string.column)) string.column += shift;
    a.push_back(std::move(string));
  }
  add_joined(std::move(a), coefficient, sum);
}

ColourTensor tensor_of(ColourFactor::Kind kind, const std::vector<int>& index) {
  using Kind = ColourFactor::Kind;
  using Pair = std::array<int, 2>;
  Words words;
  const auto add = [&](const ColourWord& word, const Rational& weight) {
    add_joined(word, weight, words);
  };
  const auto sextet = [](int label) { return Pair{label, label + second_of_sextet}; };
  // The projector on symmetric pairs, with `generators` on the string of the first row.
  const auto add_symmetrised = [&](Pair rows, Pair columns, const Generators& generators) {
    for (const int n : {0, 1})
      add({{rows[0], columns[n], generators}, {rows[1], columns[1 - n]}}, fraction(1, 2));
  };
  const auto end = [](int n) { return junction_end(0, n); };
  switch (kind) {
    case Kind::triplet_delta:
      add({{index[0], index[1]}}, 1);
      break;
    case Kind::t:
      add({{index[1], index[2], {index[0]}}}, 1);
      break;
    case Kind::octet_delta:
      add({{.generators = index}}, 2);
      break;
    case Kind::f:
    case Kind::d:
      add({{.generators = index}}, 2);
      add({{.generators = {index[0], index[2], index[1]}}}, kind == Kind::f ? -2 : 2);
      break;
    case Kind::epsilon:
      add({{index[0], end(0)}, {index[1], end(1)}, {index[2], end(2)}}, 1);
      break;
    case Kind::epsilon_bar:
      add({{end(0), index[0]}, {end(1), index[1]}, {end(2), index[2]}}, 1);
      break;
    case Kind::sextet_delta:
      add_symmetrised(sextet(index[0]), sextet(index[1]), {});
      break;
    case Kind::t6:
      add_symmetrised(sextet(index[1]), sextet(index[2]), {index[0]});
      add_symmetrised({sextet(index[1])[1], index[1]}, sextet(index[2]), {index[0]});
      break;
    case Kind::k6:
      add_symmetrised(sextet(index[0]), {index[1], index[2]}, {});
      break;
    case Kind::k6_bar:
      add_symmetrised({index[1], index[2]}, sextet(index[0]), {});
      break;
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

bool ColourTensor::has_epsilon() const {
  return std::ranges::any_of(
      words_, [](const auto& term) { return std::ranges::any_of(term.first, ends_at_junction); });
}

bool ColourTensor::has_indices(std::span<const int> colours) const {
  ColourLabels expected;
  for (const int offset : {0, second_of_sextet}) {
    for (int leg = 0; leg < std::ssize(colours); ++leg) {
      const int colour = colours[leg];
      if (colour == 1 || (offset != 0 && std::abs(colour) != 6)) continue;
      (colour == 8  ? expected.octets
       : colour < 0 ? expected.rows
                    : expected.columns)
          .push_back(leg + offset);
    }
  }
  return is_zero() || labels() == expected;
}

ColourLabels ColourTensor::labels() const {
  ColourLabels found;
  for (const ColourString& string : words_.begin()->first) {
    found.octets.insert(found.octets.end(), string.generators.begin(), string.generators.end());
    if (is_trace(string)) continue;
    if (!is_junction(string.row)) found.rows.push_back(string.row);
    if (!is_junction(string.column)) found.columns.push_back(string.column);
  }
  for (auto* kind : {&found.octets, &found.rows, &found.columns}) std::ranges::sort(*kind);
  return found;
}

ColourTensor ColourTensor::exchanged(const std::vector<std::pair<int, int>>& pairs) const {
  const auto exchange = [&](int& label) {
    for (const auto& [a, b] : pairs) label = label == a ? b : label == b ? a : label;
  };
  Words words;
  for (const auto& [original, coefficient] : words_) {
    ColourWord word = original;
    for (ColourString& string : word) {
      exchange(string.row);
      exchange(string.column);
      std::ranges::for_each(string.generators, exchange);
    }
    add_canonical(std::move(word), coefficient, words);
  }
  return ColourTensor(std::move(words));
}

ColourTensor ColourTensor::renumbered(std::span<const int> labels) const {
  const auto renumber = [&](int& label) {
    if (label == ColourString::no_end || is_junction(label)) return;
    const int own = label % second_of_sextet;
    if (own < std::ssize(labels)) label += labels[own] - own;
  };
  Words words;
  for (const auto& [original, coefficient] : words_) {
    ColourWord word = original;
    for (ColourString& string : word) {
      renumber(string.row);
      renumber(string.column);
      std::ranges::for_each(string.generators, renumber);
    }
    words.emplace_hint(words.end(), std::move(word), coefficient);
  }
  return ColourTensor(std::move(words));
}

ColourTensor ColourTensor::conjugate() const {
  Words words;
  for (const auto& [word, coefficient] : words_) add_canonical(adjoint(word), coefficient, words);
  return ColourTensor(std::move(words));
}

ColourTensor ColourTensor::relabelled(int from, int to) const {
  Words words;
  for (const auto& [original, coefficient] : words_) {
    ColourWord word = original;
    for (ColourString& string : word) {
      std::ranges::replace(string.generators, from, to);
    }
    replace_end(word, from, to);
    replace_end(word, from + second_of_sextet, to + second_of_sextet);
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

std::string to_string(const ColourWord& word) {
  const auto index = [](int label) {
    return std::to_string(label % second_of_sextet + 1) + (label >= second_of_sextet ? "'" : "");
  };
  std::vector<std::string> factors;
  // By junction: the name of its symbol, and its three indices.
  std::map<int, std::pair<std::string, std::vector<std::string>>> epsilons;
  char next_letter = 'a';
  for (const ColourString& string : word) {
    std::vector<std::string> indices(string.generators.size());
    std::ranges::transform(string.generators, indices.begin(), index);
    if (is_trace(string)) {
      factors.push_back("Tr(" + joined(indices, ",") + ')');
      continue;
    }
    std::array ends{index(string.row), index(string.column)};
    if (ends_at_junction(string)) {
      const bool at_row = is_junction(string.row);
      const int end = at_row ? string.row : string.column;
      auto& [symbol, slots] = epsilons[junction_of(end)];
      symbol = at_row ? "EpsBar(" : "Eps(";
      slots.resize(3);
      std::string& slot = slots[(end - first_junction) % 3];
      slot = ends[at_row ? 1 : 0];
      if (indices.empty()) continue;
      slot = ends[at_row ? 0 : 1] = std::string(1, next_letter++);
    }
    indices.insert(indices.end(), ends.begin(), ends.end());
    factors.push_back("T(" + joined(indices, ",") + ')');
  }
  for (const auto& [junction, epsilon] : epsilons)
    factors.push_back(epsilon.first + joined(epsilon.second, ",") + ')');
  return factors.empty() ? "1" : joined(factors, " ");
}

Expr colour_phase(const ColourStructure& structure) {
  return pow(-Expr::i(), static_cast<int>(std::ranges::count(structure, ColourFactor::Kind::f,
                                                             &ColourFactor::kind)));
}

Rational colour_product(const ColourWord& a, const ColourWord& b) {
  Words number;
  add_product(adjoint(a), b, 1, number);
  return number.empty() ? 0 : number.begin()->second;
}

Rational colour_product(const ColourTensor& a, const ColourTensor& b) {
  Rational sum = 0;
  for (const auto& [left, x] : a.words()) {
    for (const auto& [right, y] : b.words()) sum += x * y * colour_product(left, right);
  }
  return sum;
}

}  // namespace helicheck
