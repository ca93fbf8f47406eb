#pragma once

#include <optional>
#include <vector>

#include "symbolic/traces/tensor.h"

/// Polarised legs. |M|^2 keeps the sum over all states, and one of its two amplitudes is projected
/// on the helicities that are asked for.
///
/// Let k be the momentum of the leg, taken as incoming, n a vector along the time axis, and
/// R^2 = (k.n)^2 - m^2 n^2. The helicity acts on a spinor as (k.n + m nslash) gamma5/(2 R), and on
/// a vector index as J = i epsilon(mu, nu, k, n)/R. J^2 projects on the plane that is transverse to
/// k and n, so (J^2 +- J)/2 gives +-1 and 1 - J^2 gives 0. Spin 3/2 and 2 add the helicities of
/// their indices. Without a mass, n may be any reference vector.
namespace helicheck {

class HelicityProjector {
 public:
  /// `frame` has the legs whose momenta add up to n. For a massive leg they must be the incoming
  /// ones; one that is at rest in their frame is Unsupported.
  HelicityProjector(const Model& model, const Process& process, int leg, LegSet frame,
                    TensorAlgebra& algebra);

  /// Of an ordered tensor.
  Tensor operator()(const Tensor& tensor) const;

 private:
  /// One index of the leg after the other, from `index` on, so that their helicities add up to one
  /// of `totals`. The spinor comes last. All helicities are doubled.
  Tensor projected(const Tensor& tensor, int index, const std::vector<int>& totals) const;
  /// Twice the helicity of the spinor.
  Tensor on_spinor(const Tensor& tensor) const;
  Tensor helicity_matrix(Label from, Label to) const;
  Tensor transverse_matrix(Label from, Label to) const;

  TensorAlgebra* algebra_;
  int leg_;
  Spin spin_;
  bool massless_;
  std::vector<int> helicities_;
  /// In the basis, where they may have changed their signs.
  Label k_;
  Label n_;
  /// The signs that give k and n back.
  int sign_of_k_;
  int sign_of_n_;
  RealScalar inverse_r_;
  RealScalar inverse_r2_;
};

}  // namespace helicheck
