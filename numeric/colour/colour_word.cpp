// Summed octet indices go by the Fierz identity, and an epsilon times an epsilon-bar is a
// determinant of deltas.
#include "numeric/colour/colour_word.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>

namespace helicheck {
namespace {

using Generators = std::vector<int>;

constexpr int colours = 3;
/// For the indices that are summed within one step.
constexpr int first_scratch_label = 1 << 18;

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

Generators piece(const Generators& from, std::size_t begin, std::size_t end) {
  return {from.begin() + begin, from.begin() + end};
}

Generators operator+(Generators a, const Generators& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

template <class Change>
void change_labels(ColourWord& word, const Change& change) {
  for (ColourString& string : word) {
    std::ranges::for_each(string.generators, change);
    if (is_trace(string)) continue;
    if (!is_junction(string.row)) change(string.row);
    if (!is_junction(string.column)) change(string.column);
  }
}

void replace_end(ColourWord& word, int from, int to) {
  for (ColourString& string : word) {
    if (string.row == from) string.row = to;
    if (string.column == from) string.column = to;
  }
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
      word[i] = {word[i].row, next->column, std::move(word[i].generators) + next->generators};
      if (&*next < &word[i]) --i;
      word.erase(next);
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

/// Of a word that has no summed index, and no trace of one generator.
void add_canonical(ColourWord word, SmallRational coefficient, WordSum& sum) {
  for (auto loops = std::erase(word, ColourString{}); loops > 0; --loops)
    coefficient = coefficient * colours;
  coefficient = coefficient * make_canonical(word);
  const auto entry = sum.try_emplace(std::move(word)).first;
  entry->second += coefficient;
  if (entry->second.is_zero()) sum.erase(entry);
}

void add_contracted(ColourWord word, const SmallRational& coefficient, WordSum& sum);

/// T^a_{ij} T^a_{kl} = (delta_il delta_kj - delta_ij delta_kl/N)/2, for the generators at place x
/// of string s and place y of string t.
void add_fierzed(const ColourWord& word, std::array<std::size_t, 4> places,
                 const SmallRational& coefficient, WordSum& sum) {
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

void add_contracted(ColourWord word, const SmallRational& coefficient, WordSum& sum) {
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
std::optional<SmallRational> closed_value(const ColourWord& word) {
  constexpr int most_pairs = 10;
  if (!std::ranges::all_of(word, is_trace)) return std::nullopt;
  std::vector<int> labels;
  std::vector<int> next;
  for (const ColourString& string : word) {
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
  return SmallRational(total * integer_power(2 * colours, -pairs) *
                       integer_power(colours, std::ranges::count(word, ColourString{})));
}

/// Turns each pair of an epsilon and an epsilon-bar into deltas, and then sums all indices.
void add_joined(ColourWord word, const SmallRational& coefficient, WordSum& sum) {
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

}  // namespace

ColourLabels labels_of(const ColourWord& word) {
  ColourLabels found;
  for (const ColourString& string : word) {
    found.octets.insert(found.octets.end(), string.generators.begin(), string.generators.end());
    if (is_trace(string)) continue;
    if (!is_junction(string.row)) found.rows.push_back(string.row);
    if (!is_junction(string.column)) found.columns.push_back(string.column);
  }
  for (auto* kind : {&found.octets, &found.rows, &found.columns}) std::ranges::sort(*kind);
  return found;
}

void relabel(ColourWord& word, std::span<const int> labels) {
  change_labels(word, [&](int& label) {
    const int own = label % ColourString::second_of_sextet;
    if (own < std::ssize(labels)) label += labels[own] - own;
  });
}

void exchange_labels(ColourWord& word, int a, int b) {
  change_labels(word, [&](int& label) { label = label == a ? b : label == b ? a : label; });
}

int make_canonical(ColourWord& word) {
  const int sign = std::ranges::any_of(word, ends_at_junction) ? sort_junctions(word) : 1;
  for (ColourString& string : word) {
    if (is_trace(string))
      std::ranges::rotate(string.generators, std::ranges::min_element(string.generators));
  }
  std::ranges::sort(word);
  return sign;
}

ColourWord adjoint(ColourWord word) {
  for (ColourString& string : word) {
    std::swap(string.row, string.column);
    std::ranges::reverse(string.generators);
  }
  return word;
}

void add_product(const ColourWord& a, const ColourWord& b, const SmallRational& coefficient,
                 WordSum& sum) {
  // The junctions of b are numbered after those of a.
  const int shift = static_cast<int>(std::ranges::count_if(a, ends_at_junction));
  ColourWord word;
  word.reserve(a.size() + b.size());
  word.assign(a.begin(), a.end());
  for (ColourString string : b) {
    if (is_junction(string.row)) string.row += shift;
    if (is_junction(string.column)) string.column += shift;
    word.push_back(std::move(string));
  }
  add_joined(std::move(word), coefficient, sum);
}

SmallRational colour_product(const ColourWord& a, const ColourWord& b) {
  WordSum number;
  add_product(adjoint(a), b, 1, number);
  return number.empty() ? 0 : number.begin()->second;
}

}  // namespace helicheck
