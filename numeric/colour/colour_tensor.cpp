#include "numeric/colour/colour_tensor.h"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "base/interrupt.h"
#include "base/text.h"

namespace helicheck {
namespace {

/// Summed indices of a vertex are negative; they get labels above all others.
constexpr int first_dummy_label = 1000;
constexpr int second_of_sextet = ColourString::second_of_sextet;

ColourTensor tensor_of(ColourFactor::Kind kind, const std::vector<int>& index) {
  using Kind = ColourFactor::Kind;
  using Pair = std::array<int, 2>;
  WordSum words;
  const auto add = [&](const ColourWord& word, const SmallRational& weight) {
    add_product(word, {}, weight, words);
  };
  const auto sextet = [](int label) { return Pair{label, label + second_of_sextet}; };
  // The projector on symmetric pairs, with `generators` on the string of the first row.
  const auto add_symmetrised = [&](Pair rows, Pair columns, const std::vector<int>& generators) {
    for (const int n : {0, 1})
      add({{rows[0], columns[n], generators}, {rows[1], columns[1 - n]}}, SmallRational(1) / 2);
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
  return is_zero() || labels_of(words_.begin()->first) == expected;
}

ColourTensor ColourTensor::relabelled(int from, int to) const {
  std::vector<int> labels(from + 1);
  std::iota(labels.begin(), labels.end(), 0);
  labels[from] = to;
  WordSum words;
  for (const auto& [original, coefficient] : words_) {
    ColourWord word = original;
    relabel(word, labels);
    add_product(word, {}, coefficient, words);
  }
  return ColourTensor(std::move(words));
}

ColourTensor operator*(const ColourTensor& a, const ColourTensor& b) {
  heed_interrupt();
  WordSum words;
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
      std::string& slot = slots[(end - ColourString::first_junction) % 3];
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

Rational colour_product(const ColourTensor& a, const ColourTensor& b) {
  SmallRational sum;
  for (const auto& [left, x] : a.words()) {
    for (const auto& [right, y] : b.words()) sum += x * y * colour_product(left, right);
  }
  return sum.rational();
}

}  // namespace helicheck
