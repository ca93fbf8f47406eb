#pragma once

#include <array>

#include "model/four_vector.h"
#include "numeric/real.h"

/// The spinors of [Gleisberg:2003] section 2.1 and their products S, Y, X and Z of section 2.6.
/// No spinor is ever written out in components.
namespace helicheck::blocks {

template <Real R>
using ComplexVector = FourVector<Complex<R>>;

template <Real R>
ComplexVector<R> operator*(const Complex<R>& z, const FourVector<R>& a) {
  return {z * a[0], z * a[1], z * a[2], z * a[3]};
}

/// The auxiliary vectors k0 = (1, n), k1 = (0, e1) and k2 = (0, e2), where n, e1, e2 are a
/// right-handed orthonormal triad.
template <Real R>
struct Frame {
  FourVector<R> k0;
  FourVector<R> k1;
  FourVector<R> k2;

  /// One of an endless list of frames that point in no special direction.
  static Frame numbered(int number);
};

/// What S needs of a vector p.
template <Real R>
struct LightCone {
  /// sqrt(2 p.k0)
  Complex<R> eta;
  /// (+p.k1 + i p.k2)/eta and (-p.k1 + i p.k2)/eta
  Complex<R> plus;
  Complex<R> minus;
};

/// u(p, lambda) or its conjugate. A v has the opposite mass, and a space-like p an imaginary one.
template <Real R>
struct Spinor : LightCone<R> {
  FourVector<R> p;
  Complex<R> mass;
  /// mass/eta
  Complex<R> mu;
  int lambda = 1;
};

/// A momentum or a polarisation vector, ready to stand in the middle of X.
template <Real R>
struct Vector : LightCone<R> {
  ComplexVector<R> components;
  /// p^2/eta^2
  Complex<R> mu2;
};

/// Makes the spinors and vectors of one frame.
template <Real R>
class SpinorBasis {
 public:
  explicit SpinorBasis(Frame<R> frame) : frame_(std::move(frame)) {}

  Spinor<R> spinor(const FourVector<R>& p, const Complex<R>& mass, int lambda);
  Vector<R> vector(const ComplexVector<R>& p);
  Vector<R> vector(const FourVector<R>& p) { return vector(Complex<R>(1) * p); }

  const Frame<R>& frame() const { return frame_; }
  /// The smallest p.k0 so far, relative to the size of p. The products lose digits as it falls.
  const R& clearance() const { return clearance_; }

 private:
  LightCone<R> light_cone(const ComplexVector<R>& p);

  Frame<R> frame_;
  R clearance_ = R(1);
};

/// c_L P_L + c_R P_R
template <Real R>
struct Chiral {
  R left = R(1);
  R right = R(1);
};

/// ubar(p1, lambda1) ... [c_L P_L + c_R P_R] u(p2, lambda2)
template <Real R>
struct FermionLine {
  const Spinor<R>& bar;
  const Spinor<R>& ket;
  Chiral<R> c = {};
};

/// ubar(p1, lambda) u(p2, -lambda)
template <Real R>
Complex<R> S(int lambda, const LightCone<R>& p1, const LightCone<R>& p2);

/// The line with nothing inserted.
template <Real R>
Complex<R> Y(const FermionLine<R>& line);

/// The line with p2-slash inserted.
template <Real R>
Complex<R> X(const FermionLine<R>& line, const Vector<R>& p2);

/// Two lines, with gamma^mu inserted in one and gamma_mu in the other.
template <Real R>
Complex<R> Z(const FermionLine<R>& line12, const FermionLine<R>& line34);

}  // namespace helicheck::blocks
