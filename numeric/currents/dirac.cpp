#include "numeric/currents/dirac.h"

namespace helicheck {
namespace {

ComplexValue times_i(const ComplexValue& z) { return {-z.im, z.re}; }

ComplexValue wedge(const LorentzVector& a, const LorentzVector& b, int mu, int nu) {
  return ComplexSum().add(a[mu], b[nu]).add(-a[nu], b[mu]).take();
}

ComplexValue plus(const ComplexValue& z, const ComplexValue& w) {
  return {z.re + w.re, z.im + w.im};
}

}  // namespace

ComplexValue minkowski_product(const LorentzVector& a, const LorentzVector& b) {
  return ComplexSum().add(a[0], b[0]).add(-a[1], b[1]).add(-a[2], b[2]).add(-a[3], b[3]).take();
}

ComplexValue levi_civita(const LorentzVector& a, const LorentzVector& b, const LorentzVector& c,
                         const LorentzVector& d) {
  constexpr std::array<std::array<int, 4>, 6> even_permutations{
      {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}};
  ComplexSum sum;
  for (const auto& [mu, nu, rho, sigma] : even_permutations)
    sum.add(wedge(a, b, mu, nu), wedge(c, d, rho, sigma));
  return sum.take();
}

DiracSpinor charge_conjugate(const DiracSpinor& psi) {
  return {conj(psi[3]), -conj(psi[2]), -conj(psi[1]), conj(psi[0])};
}

std::array<ComplexValue, 4> as_row(const DiracSpinor& psi) {
  return {-psi[1], psi[0], psi[3], -psi[2]};
}

DiracSpinor projected(DiracSpinor psi, Chirality chirality) {
  if (chirality == Chirality::left) psi[2] = psi[3] = 0;
  if (chirality == Chirality::right) psi[0] = psi[1] = 0;
  return psi;
}

void add_slashed(DiracSpinorSum& sum, const LorentzVector& a, const DiracSpinor& psi) {
  // The light-cone components of a are the entries of a-slash.
  const ComplexValue forward = plus(a[0], a[3]);
  const ComplexValue backward = plus(a[0], -a[3]);
  const ComplexValue raising = plus(a[1], times_i(a[2]));
  const ComplexValue lowering = plus(a[1], -times_i(a[2]));
  sum[0].add(backward, psi[2]).add(-lowering, psi[3]);
  sum[1].add(-raising, psi[2]).add(forward, psi[3]);
  sum[2].add(forward, psi[0]).add(lowering, psi[1]);
  sum[3].add(raising, psi[0]).add(backward, psi[1]);
}

ComplexValue spinor_product(const DiracSpinor& left, const DiracSpinor& right) {
  const auto row = as_row(left);
  ComplexSum sum;
  for (int i = 0; i < 4; ++i) sum.add(row[i], right[i]);
  return sum.take();
}

LorentzVector vector_current(const DiracSpinor& left, const DiracSpinor& right) {
  const auto row = as_row(left);
  const auto pair = [&](int i, int j, int sign, int k, int l) {
    return ComplexSum().add(row[i], right[j]).add(sign > 0 ? row[k] : -row[k], right[l]).take();
  };
  const ComplexValue forward = pair(0, 2, 1, 3, 1);
  const ComplexValue backward = pair(1, 3, 1, 2, 0);
  const ComplexValue raising = pair(0, 3, -1, 2, 1);
  const ComplexValue lowering = pair(1, 2, -1, 3, 0);
  return {plus(forward, backward), plus(raising, lowering), times_i(plus(lowering, -raising)),
          plus(forward, -backward)};
}

}  // namespace helicheck
