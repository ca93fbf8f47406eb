#pragma once

#include <vector>

#include "symbolic/traces/helicity_matrices.h"

/// Polarised legs. |M|^2 keeps the sum over all states, and one of its two amplitudes is projected
/// on the helicities that are asked for.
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

  TensorAlgebra* algebra_;
  int leg_;
  Spin spin_;
  bool massless_;
  std::vector<int> helicities_;
  HelicityMatrices matrices_;
};

}  // namespace helicheck
