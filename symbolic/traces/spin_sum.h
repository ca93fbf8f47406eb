#pragma once

#include "symbolic/traces/dirac_trace.h"

/// The square of a tensor, summed over the states of its external legs.
///
/// Each open Lorentz index is contracted with that of the conjugate, through the projector of its
/// leg. Then the strings of the two are joined by the sums u ubar = pslash + m and
/// v vbar = pslash - m, which closes them into traces.
namespace helicheck {

/// How an open index of an amplitude is contracted with that of its conjugate:
///   g                                              with no momentum;
///   g - p p/p^2                                    with no reference;
///   g - (p n + n p)/(p.n) + n^2 p p/(p.n)^2        for a massless p with the reference n.
struct Projector {
  Label index = Label::none;
  Label momentum = Label::none;
  Label reference = Label::none;
};

/// Roughly how many scalar operations it takes to multiply two tensors with so many open indices.
std::size_t estimated_operations(const Tensor& left, const Tensor& right, std::size_t indices);

class SpinSum {
 public:
  SpinSum(const Model& model, const Process& process, TensorAlgebra& algebra);

  /// M^{mu nu} P_{mu nu}, of the spin-2 leg whose first index has this projector.
  Tensor lorentz_trace(const Tensor& tensor, const Projector& projector);
  /// M^mu P_{mu nu} gamma^nu gamma5, of the spin-3/2 leg that has this projector. With gamma5 it
  /// acts on a spinor that obeys the usual Dirac equation.
  Tensor gamma_trace(const Tensor& tensor, const Projector& projector);

  /// The real part of `right` times the conjugate of `left`. Both are ordered. There is one
  /// projector for each open index, in rising order.
  RealScalar product(const Tensor& left, const Tensor& right,
                     const std::vector<Projector>& projectors);

 private:
  using Terms = Tensor::const_iterator;
  using Projectors = std::vector<Projector>::const_iterator;

  Tensor projected(const Tensor& tensor, const Projector& projector);
  Scalar overlap(Terms begin, Terms end, const Tensor& tensor, Projectors next, Projectors last);
  Scalar over_fermion_spins(const GammaStrings& conjugated, const Term& term);

  TensorAlgebra* algebra_;
  DiracTraces traces_;
  /// The product of u ubar or v vbar over the fermion legs.
  Tensor densities_;
  GammaStringsMemo<Scalar> known_;
  /// Kept for its memory, since over_fermion_spins() is called for every pair of terms.
  Term joined_;
};

}  // namespace helicheck
