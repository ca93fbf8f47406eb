#pragma once

#include "symbolic/traces/tensor.h"

/// The helicity of a wave function, in invariant form.
///
/// Let k be the momentum that it brings to a vertex, n a vector along the time axis, and
/// R^2 = (k.n)^2 - m^2 n^2. The helicity acts on a spinor as (k.n + m nslash) gamma5/(2 R), and on
/// a vector index as J = i epsilon(mu, nu, k, n)/R. J^2 projects on the plane that is transverse to
/// k and n, so (J^2 +- J)/2 gives +-1 and 1 - J^2 gives 0. Spin 3/2 and 2 add the helicities of
/// their indices. Without a mass, n may be any reference vector.
namespace helicheck {

/// The product of the sums of the incoming momenta of two sets of legs, as a formula.
Expr momentum_product_of(LegSet first, LegSet second);

/// The first end or index of each matrix is on the side of the vertex.
class HelicityMatrices {
 public:
  /// k and n are the sums of the incoming momenta of these legs. `mass` has its sign.
  static HelicityMatrices massive(LegSet legs, LegSet frame, const RealScalar& mass,
                                  const Expr& mass_squared, TensorAlgebra& algebra);
  static HelicityMatrices massless(int leg, bool is_incoming, LegSet reference,
                                   TensorAlgebra& algebra);

  /// Twice the helicity.
  Tensor of_spinor(LineEnd row, LineEnd column) const;
  /// J
  Tensor of_vector(Label first, Label second) const;
  /// J^2
  Tensor transverse(Label first, Label second) const;

 private:
  HelicityMatrices(LegSet legs, LegSet frame, const RealScalar& mass, TensorAlgebra& algebra);

  RealScalar k_dot_n() const;

  TensorAlgebra* algebra_;
  /// In the basis, where they may have changed their signs.
  Label k_;
  Label n_;
  /// The signs that give k and n back.
  int sign_of_k_;
  int sign_of_n_;
  RealScalar mass_;
  RealScalar inverse_r_;
  RealScalar inverse_r2_;
};

}  // namespace helicheck
