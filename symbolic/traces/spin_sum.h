#pragma once

#include "symbolic/traces/dirac_trace.h"

namespace helicheck {

/// How an open index of an amplitude is contracted with that of its conjugate:
///   g                                              with no momentum;
///   g - p p/p^2                                    with no reference;
///   g - (p n + n p)/(p.n) + n^2 p p/(p.n)^2        for a massless p with the reference n.
struct Projector {
  Label index = labels::none;
  Label momentum = labels::none;
  Label reference = labels::none;
};

/// Squares tensors, summing over the spins of their external fermions.
class SpinSum {
 public:
  SpinSum(const Model& model, const Process& process, TensorAlgebra& algebra);

  Tensor projected(const Tensor& tensor, const Projector& projector);

  /// The tensor, which is ordered, times its conjugate. There is one projector for each open
  /// index, in rising order.
  RealScalar square(const Tensor& tensor, const std::vector<Projector>& projectors);

 private:
  using Terms = Tensor::const_iterator;
  using Projectors = std::vector<Projector>::const_iterator;

  Scalar overlap(Terms begin, Terms end, const Tensor& tensor, Projectors next, Projectors last);
  Scalar over_fermion_spins(const GammaStrings& conjugated, const Term& term);

  TensorAlgebra* algebra_;
  DiracTraces traces_;
  /// The product of u ubar or v vbar over the fermion legs.
  Tensor densities_;
  GammaStringsMemo<Scalar> known_;
};

}  // namespace helicheck
