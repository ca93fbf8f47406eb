#include "numeric/currents/dirac.h"

#include <algorithm>

namespace helicheck {
namespace {

ComplexValue times_i(const ComplexValue& z) { return {-z.im, z.re}; }
ComplexValue plus(const ComplexValue& z, const ComplexValue& w) {
  return {z.re + w.re, z.im + w.im};
}

ComplexValue wedge(const Quad& a, const Quad& b, int mu, int nu) {
  return ComplexSum().add(a[mu], b[nu]).add(-a[nu], b[mu]).take();
}

}  // namespace

Quad take(QuadSum& sum) { return {sum[0].take(), sum[1].take(), sum[2].take(), sum[3].take()}; }

void add_multiple(QuadSum& sum, const ComplexValue& factor, const Quad& quad) {
  for (int i = 0; i < 4; ++i) sum[i].add(factor, quad[i]);
}

bool is_zero(const Quad& quad) {
  return std::ranges::all_of(quad.components, [](const ComplexValue& z) { return is_zero(z); });
}

ComplexValue minkowski_product(const Quad& a, const Quad& b) {
  return ComplexSum().add(a[0], b[0]).add(-a[1], b[1]).add(-a[2], b[2]).add(-a[3], b[3]).take();
}

ComplexValue spinor_product(const Quad& row, const Quad& column) {
  ComplexSum sum;
  for (int i = 0; i < 4; ++i) sum.add(row[i], column[i]);
  return sum.take();
}

Quad projected(Quad spinor, Chirality chirality) {
  if (chirality == Chirality::left) spinor[2] = spinor[3] = 0;
  if (chirality == Chirality::right) spinor[0] = spinor[1] = 0;
  return spinor;
}

void add_slashed(QuadSum& sum, const Quad& a, const Quad& spinor, SpinorSide side) {
  const ComplexValue forward = plus(a[0], a[3]);
  const ComplexValue backward = plus(a[0], -a[3]);
  const ComplexValue raising = plus(a[1], times_i(a[2]));
  const ComplexValue lowering = plus(a[1], -times_i(a[2]));
  const auto entry = [&](int row, int column, const ComplexValue& value) {
    if (side == SpinorSide::row) std::swap(row, column);
    sum[row].add(value, spinor[column]);
  };
  entry(0, 2, backward);
  entry(0, 3, -lowering);
  entry(1, 2, -raising);
  entry(1, 3, forward);
  entry(2, 0, forward);
  entry(2, 1, lowering);
  entry(3, 0, raising);
  entry(3, 1, backward);
}

Quad vector_current(const Quad& row, const Quad& column) {
  const auto pair = [&](int i, int j, int sign, int k, int l) {
    return ComplexSum().add(row[i], column[j]).add(sign > 0 ? row[k] : -row[k], column[l]).take();
  };
  const ComplexValue forward = pair(0, 2, 1, 3, 1);
  const ComplexValue backward = pair(1, 3, 1, 2, 0);
  const ComplexValue raising = pair(0, 3, -1, 2, 1);
  const ComplexValue lowering = pair(1, 2, -1, 3, 0);
  return {plus(forward, backward), plus(raising, lowering), times_i(plus(lowering, -raising)),
          plus(forward, -backward)};
}

ComplexValue levi_civita(const Quad& a, const Quad& b, const Quad& c, const Quad& d) {
  constexpr std::array<std::array<int, 4>, 6> even_permutations{
      {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}};
  ComplexSum sum;
  for (const auto& [mu, nu, rho, sigma] : even_permutations)
    sum.add(wedge(a, b, mu, nu), wedge(c, d, rho, sigma));
  return sum.take();
}

}  // namespace helicheck
