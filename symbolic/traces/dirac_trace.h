#pragma once

#include "symbolic/traces/tensor.h"

/// Dirac traces in four dimensions, by the textbook rules, each of which makes a trace shorter.
///
/// First the summed indices go: those within one trace by the identities for g^mu S g_mu, and those
/// between two traces by Chisholm's identity. Then equal momenta are anticommuted until they meet.
/// What is left has distinct momenta, and is a sum of their products or an epsilon tensor:
/// Tr(a b c d gamma5) = 4i epsilon(a,b,c,d). Each trace is computed once.
namespace helicheck {

class DiracTraces {
 public:
  explicit DiracTraces(TensorAlgebra& algebra) : algebra_(&algebra) {}

  /// The product of traces in which every index is summed.
  Scalar of(GammaStrings loops);

 private:
  Scalar computed(const GammaStrings& loops);
  Scalar of_sum(const Tensor& sum);
  Scalar contracted_within(const GammaStrings& loops, std::size_t which, std::size_t from,
                           std::size_t to);
  Scalar of_momenta(const GammaString& loop);
  Scalar of_distinct_momenta(const GammaString& loop);
  RealScalar epsilon(Labels momenta);

  TensorAlgebra* algebra_;
  GammaStringsMemo<Scalar> known_;
  std::map<Labels, RealScalar> epsilons_;
};

}  // namespace helicheck
