#include "numeric/blocks/spinors.h"

#include <algorithm>

#include "base/random.h"

namespace helicheck::blocks {
namespace {

template <Real R>
R magnitude(const Complex<R>& z) {
  using std::abs;
  return abs(z.re) + abs(z.im);
}

template <Real R>
Complex<R> product(const ComplexVector<R>& p, const FourVector<R>& k) {
  return p[0] * k[0] - p[1] * k[1] - p[2] * k[2] - p[3] * k[3];
}

/// The tables list lambda1 = +. The other half follows from + <-> - and L <-> R.
template <Real R>
std::pair<const R&, const R&> left_and_right(int lambda1, const Chiral<R>& c) {
  return {lambda1 > 0 ? c.left : c.right, lambda1 > 0 ? c.right : c.left};
}

}  // namespace

/// The rotation of a quaternion of whole numbers is rational, so the triad is exact in every type.
template <Real R>
Frame<R> Frame<R>::numbered(int number) {
  Random random(0, number);
  const auto draw = [&] { return 2 * random.below(200) - 199; };
  const auto [a, b, c, d] = std::array{draw(), draw(), draw(), draw()};
  const R norm(a * a + b * b + c * c + d * d);
  const auto along = [&](int time, int x, int y, int z) {
    return FourVector<R>(R(time), R(x) / norm, R(y) / norm, R(z) / norm);
  };
  return {along(1, a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)),
          along(0, 2 * (b * c - a * d), a * a - b * b + c * c - d * d, 2 * (c * d + a * b)),
          along(0, 2 * (b * d + a * c), 2 * (c * d - a * b), a * a - b * b - c * c + d * d)};
}

template <Real R>
LightCone<R> SpinorBasis<R>::light_cone(const ComplexVector<R>& p) {
  const R size = std::max({magnitude(p[0]), magnitude(p[1]), magnitude(p[2]), magnitude(p[3])});
  const Complex<R> along = product(p, frame_.k0);
  if (size == R(0)) return {};
  clearance_ = std::min(clearance_, magnitude(along) / size);
  // In units of the size, so that a vector of mere rounding noise does not underflow.
  const Complex<R> root_of_size = sqrt(Complex<R>(size));
  const Complex<R> root = sqrt(2 * along / size);
  const Complex<R> inverse = Complex<R>(1) / root / root_of_size;
  const Complex<R> first = product(p, frame_.k1);
  const Complex<R> second = Complex<R>::i() * product(p, frame_.k2);
  return {root * root_of_size, (second + first) * inverse, (second - first) * inverse};
}

template <Real R>
Spinor<R> SpinorBasis<R>::spinor(const FourVector<R>& p, const Complex<R>& mass, int lambda) {
  const LightCone<R> cone = light_cone(Complex<R>(1) * p);
  return {cone, p, mass, mass / cone.eta, lambda};
}

template <Real R>
Vector<R> SpinorBasis<R>::vector(const ComplexVector<R>& p) {
  const LightCone<R> cone = light_cone(p);
  const Complex<R> p2 = dot(p, p);
  return {cone, p, p2 == 0 ? p2 : p2 / cone.eta / cone.eta};
}

/// The paper's S, in which epsilon(p1, p2, k0, k1) = (p1.k2)(p2.k0) - (p1.k0)(p2.k2).
template <Real R>
Complex<R> S(int lambda, const LightCone<R>& p1, const LightCone<R>& p2) {
  return lambda > 0 ? p1.eta * p2.plus - p2.eta * p1.plus : p1.eta * p2.minus - p2.eta * p1.minus;
}

/// [Gleisberg:2003] table 1
template <Real R>
Complex<R> Y(const FermionLine<R>& line) {
  const auto& [p1, p2, c] = line;
  const auto [cL, cR] = left_and_right(p1.lambda, c);
  if (p1.lambda == p2.lambda) return cR * p1.mu * p2.eta + cL * p2.mu * p1.eta;
  return cL * S(p1.lambda, p1, p2);
}

/// [Gleisberg:2003] table 2
template <Real R>
Complex<R> X(const FermionLine<R>& line, const Vector<R>& p2) {
  const auto& [p1, p3, c] = line;
  const int s = p1.lambda;
  const auto [cL, cR] = left_and_right(s, c);
  if (p3.lambda == s) {
    return cL * p1.mu * p3.mu * p2.eta * p2.eta +
           cR * (p2.mu2 * p1.eta * p3.eta + S(s, p1, p2) * S(-s, p2, p3));
  }
  return p2.eta * (cL * p1.mu * S(s, p2, p3) + cR * p3.mu * S(s, p1, p2));
}

/// [Gleisberg:2003] table 3, with the three misprints of docs/misprints.md mended.
template <Real R>
Complex<R> Z(const FermionLine<R>& line12, const FermionLine<R>& line34) {
  const auto& [p1, p2, c12] = line12;
  const auto& [p3, p4, c34] = line34;
  const int s = p1.lambda;
  const auto [L12, R12] = left_and_right(s, c12);
  const auto [L34, R34] = left_and_right(s, c34);
  switch (4 * (p2.lambda != s) + 2 * (p3.lambda != s) + (p4.lambda != s)) {
    case 0b000:  // ++++
      return 2 * (S(s, p3, p1) * S(-s, p2, p4) * R12 * R34 +
                  p1.mu * p2.mu * p3.eta * p4.eta * L12 * R34 +
                  p3.mu * p4.mu * p1.eta * p2.eta * R12 * L34);
    case 0b001:  // +++-
      return 2 * p2.eta * R12 * (S(s, p1, p4) * p3.mu * L34 + S(s, p3, p1) * p4.mu * R34);
    case 0b010:  // ++-+
      return 2 * p1.eta * R12 * (S(-s, p3, p2) * p4.mu * L34 + S(-s, p2, p4) * p3.mu * R34);
    case 0b011:  // ++--
      return 2 * (S(s, p4, p1) * S(-s, p2, p3) * R12 * L34 +
                  p1.mu * p2.mu * p3.eta * p4.eta * L12 * L34 +
                  p3.mu * p4.mu * p1.eta * p2.eta * R12 * R34);
    case 0b100:  // +-++
      return 2 * p4.eta * R34 * (S(s, p1, p3) * p2.mu * R12 + S(s, p3, p2) * p1.mu * L12);
    case 0b110:  // +--+
      return -2 * (p1.mu * p4.mu * p2.eta * p3.eta * L12 * L34 +
                   p2.mu * p3.mu * p1.eta * p4.eta * R12 * R34 -
                   p1.mu * p3.mu * p2.eta * p4.eta * L12 * R34 -
                   p2.mu * p4.mu * p1.eta * p3.eta * R12 * L34);
    case 0b111:  // +---
      return 2 * p3.eta * L34 * (S(s, p4, p2) * p1.mu * L12 + S(s, p1, p4) * p2.mu * R12);
    default:  // +-+-
      return 0;
  }
}

#define INSTANTIATE(R)                                                  \
  template struct Frame<R>;                                             \
  template class SpinorBasis<R>;                                        \
  template Complex<R> S(int, const LightCone<R>&, const LightCone<R>&); \
  template Complex<R> Y(const FermionLine<R>&);                         \
  template Complex<R> X(const FermionLine<R>&, const Vector<R>&);       \
  template Complex<R> Z(const FermionLine<R>&, const FermionLine<R>&);
HELICHECK_FOR_EACH_REAL(INSTANTIATE)
#undef INSTANTIATE

}  // namespace helicheck::blocks
