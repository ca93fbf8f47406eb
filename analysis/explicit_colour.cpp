#include <algorithm>
#include <array>
#include <map>

#include "analysis/explicit_rule.h"

namespace helicheck {
namespace {

/// The entries of a colour tensor that are not zero.
using SparseTensor = std::map<std::vector<int>, Complex<Mp>>;

/// Half the Gell-Mann matrices, by (a, i, j).
SparseTensor generators() {
  SparseTensor t;
  const Mp half = Mp(1) / 2;
  for (const auto [a, i, j] : {std::array{0, 0, 1}, std::array{3, 0, 2}, std::array{5, 1, 2}}) {
    t[{a, i, j}] = t[{a, j, i}] = half;
    t[{a + 1, i, j}] = {0, -half};
    t[{a + 1, j, i}] = {0, half};
  }
  t[{2, 0, 0}] = half;
  t[{2, 1, 1}] = -half;
  t[{7, 0, 0}] = t[{7, 1, 1}] = half / sqrt(Mp(3));
  t[{7, 2, 2}] = -1 / sqrt(Mp(3));
  return t;
}

/// weight * (Tr T^a T^b T^c + symmetry * Tr T^b T^a T^c)
SparseTensor structure_constants(const Complex<Mp>& weight, int symmetry) {
  const SparseTensor t = generators();
  SparseTensor result;
  for (const auto& [a, x] : t) {
    for (const auto& [b, y] : t) {
      for (const auto& [c, z] : t) {
        if (a[2] != b[1] || b[2] != c[1] || c[2] != a[1]) continue;
        const Complex<Mp> product = weight * x * y * z;
        result[{a[0], b[0], c[0]}] += product;
        result[{b[0], a[0], c[0]}] += symmetry * product;
      }
    }
  }
  std::erase_if(result, [](const auto& entry) { return norm(entry.second) < 1e-6; });
  return result;
}

SparseTensor kronecker_delta(int states) {
  SparseTensor delta;
  for (int i = 0; i < states; ++i) delta[{i, i}] = 1;
  return delta;
}

SparseTensor colour_epsilon() {
  SparseTensor epsilon;
  std::vector<int> indices{0, 1, 2};
  do {
    epsilon[indices] = sorting_sign(indices);
  } while (std::ranges::next_permutation(indices).found);
  return epsilon;
}

/// K6(m, i, j): the states of a sextet are the symmetric pairs of triplets.
SparseTensor sextet_states() {
  SparseTensor k;
  int m = 0;
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j, ++m) k[{m, i, j}] = k[{m, j, i}] = i == j ? Mp(1) : 1 / sqrt(Mp(2));
  }
  return k;
}

SparseTensor sextet_generators() {
  const SparseTensor k = sextet_states();
  SparseTensor t6;
  for (const auto& [a, t] : generators()) {
    for (const auto& [m, left] : k) {
      for (const auto& [n, right] : k) {
        if (m[1] == a[1] && n[1] == a[2] && m[2] == n[2])
          t6[{a[0], m[0], n[0]}] += 2 * left * t * right;
      }
    }
  }
  return t6;
}

SparseTensor entries_of(ColourFactor::Kind kind) {
  using enum ColourFactor::Kind;
  switch (kind) {
    case triplet_delta:
      return kronecker_delta(3);
    case sextet_delta:
      return kronecker_delta(6);
    case octet_delta:
      return kronecker_delta(8);
    case t:
      return generators();
    case f:
      return structure_constants({0, -2}, -1);
    case d:
      return structure_constants(2, 1);
    case epsilon:
    case epsilon_bar:
      return colour_epsilon();
    case t6:
      return sextet_generators();
    case k6:
    case k6_bar:
      return sextet_states();
  }
  return {};
}

/// Multiplies the factors in one by one, keeping a value for each setting of the summed indices.
Complex<Mp> contracted_colour(const ColourStructure& structure, const VertexArguments& legs) {
  using OpenIndices = std::map<int, int>;
  std::map<OpenIndices, Complex<Mp>> partial{{{}, 1}};
  for (const ColourFactor& factor : structure) {
    std::map<OpenIndices, Complex<Mp>> next;
    for (auto [colours, entry] : entries_of(factor.kind)) {
      for (std::size_t k = 0; k < colours.size(); ++k) {
        if (factor.indices[k] >= 0) entry *= legs[factor.indices[k]].colour[colours[k]];
      }
      for (const auto& [before, value] : partial) {
        OpenIndices open = before;
        bool matches = true;
        for (std::size_t k = 0; k < colours.size() && matches; ++k) {
          if (factor.indices[k] >= 0) continue;
          const auto [index, is_new] = open.try_emplace(factor.indices[k], colours[k]);
          matches = index->second == colours[k];
          if (!is_new) open.erase(index);
        }
        if (matches) next[open] += value * entry;
      }
    }
    partial = std::move(next);
  }
  return partial[{}];
}

}  // namespace

Complex<Mp> colour_value(const ColourStructure& structure, const VertexArguments& legs) {
  Complex<Mp> value = contracted_colour(structure, legs);
  for (const LegArgument& leg : legs) {
    if (leg.colour.size() == 1) value *= leg.colour[0];
  }
  return value;
}

}  // namespace helicheck
