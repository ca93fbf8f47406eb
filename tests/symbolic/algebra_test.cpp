#include <doctest/doctest.h>
#include <ginac/ginac.h>

#include <algorithm>
#include <numeric>

#include "base/random.h"
#include "symbolic/algebra/determinant.h"
#include "symbolic/traces/colour_trace.h"
#include "symbolic/traces/dirac_trace.h"

using namespace helicheck;
using GiNaC::ex;
using GiNaC::I;

namespace {

constexpr int basis_size = 5;

/// Random momenta with whole components, and the algebra of their labels.
class IntegerMomenta {
 public:
  explicit IntegerMomenta(Random& random) {
    std::vector<RealScalar> masses;
    for (int leg = 0; leg <= basis_size; ++leg) {
      for (int& component : legs_[leg]) component = random.below(9) - 4;
      masses.push_back(recorder_.input({.legs = {leg}}));
    }
    algebra_.emplace(recorder_, masses, basis_size);
  }

  std::array<int, 4> components(Label momentum) const {
    std::array<int, 4> sum{};
    for (const Label part : labels::leg_momenta(momentum)) {
      for (int mu = 0; mu < 4; ++mu) sum[mu] += legs_[labels::leg_of(part)][mu];
    }
    return sum;
  }

  int dot(Label p, Label q) const {
    const auto a = components(p);
    const auto b = components(q);
    return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
  }

  ex trace(const GammaStrings& loops) {
    const Scalar value = DiracTraces(*algebra_).of(loops);
    const std::vector<ex> parts = recorder_.compile({value.re, value.im}).run(*this);
    return (parts[0] + I * parts[1]).expand();
  }

  ex input(const ScalarInput& input) const {
    const auto p = [&](int k) { return labels::momentum(1 << input.legs[k]); };
    if (input.legs.empty()) return GiNaC::numeric(input.formula.number().get_str().c_str());
    if (input.legs.size() == 1) return sqrt(ex(dot(p(0), p(0))));
    if (input.legs.size() == 2) return dot(p(0), p(1));
    return determinant(components(p(0)), components(p(1)), components(p(2)), components(p(3)));
  }
  static ex reciprocal(const ex& x) { return 1 / x; }
  static Complex<ex> tower(const ex& x) { return x; }

 private:
  Parameters parameters_;
  ScalarRecorder recorder_{parameters_};
  std::array<std::array<int, 4>, basis_size + 1> legs_{};
  std::optional<TensorAlgebra> algebra_;
};

/// Loops of these lengths, filled with random momenta and so many pairs of summed indices.
GammaStrings random_loops(Random& random, const std::vector<int>& lengths, int pairs) {
  Labels all;
  for (int k = 0; k < pairs; ++k) all.append(2, labels::index(external_line(k)));
  GammaStrings loops;
  for (const int length : lengths) loops.push_back({.gammas = Labels(length, Label::none)});
  const std::size_t total = std::accumulate(lengths.begin(), lengths.end(), 0);
  while (all.size() < total) {
    all += labels::momentum(1 << random.below(basis_size) | random.below(4) / 3);
  }
  for (GammaString& loop : loops) {
    for (Label& label : loop.gammas) {
      const int chosen = random.below(all.size());
      label = all[chosen];
      all.erase(chosen, 1);
    }
  }
  return loops;
}

ex trace_by_ginac(const GammaStrings& loops, const IntegerMomenta& momenta) {
  std::map<Label, ex> symbols;
  GiNaC::scalar_products products;
  ex product = 1;
  for (const GammaString& loop : loops) {
    ex string = GiNaC::dirac_ONE();
    for (const Label label : loop.gammas) {
      const auto [entry, is_new] = symbols.try_emplace(label, GiNaC::symbol());
      string *= labels::is_momentum(label)
                    ? GiNaC::dirac_slash(entry->second, 4)
                    : GiNaC::dirac_gamma(GiNaC::varidx(entry->second, 4, is_new));
    }
    product *= GiNaC::dirac_trace(string);
  }
  for (const auto& [p, first] : symbols) {
    for (const auto& [q, second] : symbols) {
      if (labels::is_momentum(std::max(p, q))) products.add(first, second, momenta.dot(p, q));
    }
  }
  return GiNaC::simplify_indexed(product, products);
}

/// gamma^mu in the Dirac representation.
GiNaC::matrix gamma_matrix(int mu) {
  static const std::array<GiNaC::matrix, 4> gammas{
      GiNaC::matrix{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, -1, 0}, {0, 0, 0, -1}},
      GiNaC::matrix{{0, 0, 0, 1}, {0, 0, 1, 0}, {0, -1, 0, 0}, {-1, 0, 0, 0}},
      GiNaC::matrix{{0, 0, 0, -I}, {0, 0, I, 0}, {0, I, 0, 0}, {-I, 0, 0, 0}},
      GiNaC::matrix{{0, 0, 1, 0}, {0, 0, 0, -1}, {-1, 0, 0, 0}, {0, 1, 0, 0}}};
  return gammas[mu];
}

GiNaC::matrix slashed(const std::array<int, 4>& p) {
  GiNaC::matrix sum = gamma_matrix(0).mul(GiNaC::numeric(p[0]));
  for (int k = 1; k < 4; ++k) sum = sum.sub(gamma_matrix(k).mul(GiNaC::numeric(p[k])));
  return sum;
}

ex trace_by_matrices(const GammaStrings& loops, int pairs, const IntegerMomenta& momenta) {
  const GiNaC::matrix gamma5 =
      gamma_matrix(0).mul(gamma_matrix(1)).mul(gamma_matrix(2)).mul(gamma_matrix(3)).mul(I);
  ex sum = 0;
  for (int values = 0; values < 1 << 2 * pairs; ++values) {
    const auto mu = [&](int pair) { return values >> 2 * pair & 3; };
    ex product = 1;
    for (int pair = 0; pair < pairs; ++pair) product *= mu(pair) == 0 ? 1 : -1;
    for (const GammaString& loop : loops) {
      auto string = GiNaC::ex_to<GiNaC::matrix>(GiNaC::unit_matrix(4));
      for (const Label label : loop.gammas) {
        string = string.mul(labels::is_momentum(label)
                                ? slashed(momenta.components(label))
                                : gamma_matrix(mu(leg_of(labels::line_of(label)))));
      }
      product *= (loop.gamma5 ? string.mul(gamma5) : string).trace();
    }
    sum += product;
  }
  return sum;
}

using Kind = ColourFactor::Kind;

/// T^a T^b ... between the triplet legs 10 and 11.
ColourStructure quark_line(const std::vector<int>& octets) {
  ColourStructure line;
  for (int k = 0, count = octets.size(); k < count; ++k) {
    line.push_back({Kind::t, {octets[k], k == 0 ? 10 : -10 - k, k + 1 == count ? 11 : -11 - k}});
  }
  return line;
}

Rational rational_of(const ex& number) {
  const auto& value = GiNaC::ex_to<GiNaC::numeric>(number);
  return fraction(value.numer().to_long(), value.denom().to_long());
}

ex generators(const std::vector<int>& octets) {
  static std::map<int, GiNaC::symbol> names;
  ex product = GiNaC::color_ONE();
  for (const int a : octets) {
    product *= GiNaC::color_T(GiNaC::idx(names[a], 8));
  }
  return product;
}

}  // namespace

TEST_CASE("Dirac traces agree with GiNaC on random strings") {
  Random random(1);
  int non_zero = 0;
  for (int round = 0; round < 40; ++round) {
    IntegerMomenta momenta(random);
    const std::vector<int> lengths =
        round % 2 == 0 ? std::vector{2 + round % 8} : std::vector{4, 4};
    const GammaStrings loops = random_loops(random, lengths, random.below(lengths[0] / 2 + 1));
    const ex expected = trace_by_ginac(loops, momenta);
    CHECK(momenta.trace(loops).is_equal(expected));
    non_zero += expected.is_zero() ? 0 : 1;
  }
  CHECK(non_zero > 30);
}

TEST_CASE("traces with gamma5 agree with explicit matrices") {
  Random random(2);
  const std::vector<std::vector<int>> shapes{{4}, {6}, {10}, {4, 4}, {6, 4}, {4, 6, 4}};
  int imaginary = 0;
  for (int round = 0; round < 72; ++round) {
    IntegerMomenta momenta(random);
    const std::vector<int>& lengths = shapes[round % shapes.size()];
    const int pairs = random.below(lengths.size() + 1);
    GammaStrings loops = random_loops(random, lengths, pairs);
    for (GammaString& loop : loops) loop.gamma5 = random.below(3) > 0;
    const ex expected = trace_by_matrices(loops, pairs, momenta);
    CHECK(momenta.trace(loops).is_equal(expected));
    imaginary += expected.imag_part().is_zero() ? 0 : 1;
  }
  CHECK(imaginary > 10);
}

TEST_CASE("colour sums of quark lines agree with GiNaC") {
  std::vector<int> order{0, 1, 2};
  do {
    const ex expected =
        GiNaC::color_trace(GiNaC::simplify_indexed(generators({2, 1, 0}) * generators(order)));
    CHECK(colour_overlap(quark_line({0, 1, 2}), quark_line(order)) ==
          rational_of(GiNaC::simplify_indexed(expected)));
  } while (std::ranges::next_permutation(order).found);
}

TEST_CASE("colour sums of f, d and deltas") {
  const ColourStructure f{{Kind::f, {0, 1, 2}}};
  const ColourStructure d{{Kind::d, {0, 1, 2}}};
  const ColourStructure deltas{{Kind::octet_delta, {0, 1}}, {Kind::triplet_delta, {10, 11}}};
  CHECK(colour_overlap(f, f) == 24);
  CHECK(colour_overlap(d, d) == fraction(40, 3));
  CHECK(colour_overlap(f, d) == 0);
  CHECK(colour_overlap(deltas, deltas) == 24);
  CHECK(colour_overlap(deltas, quark_line({0, 1})) == 4);

  // [T^a, T^b] = i f^{abc} T^c
  const ColourStructure commutator{{Kind::f, {0, 1, -1}}, {Kind::t, {-1, 10, 11}}};
  const OrthogonalColours basis =
      orthogonalise({quark_line({0, 1}), quark_line({1, 0}), commutator});
  REQUIRE(basis.norms.size() == 2);
  CHECK(basis.components[2][0] == basis.components[0][0] - basis.components[1][0]);
  CHECK(basis.components[2][1] == -basis.components[1][1]);
}
