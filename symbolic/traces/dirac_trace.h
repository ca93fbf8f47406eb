#pragma once

#include "symbolic/traces/tensor.h"

namespace helicheck {

/// Traces in four dimensions, each computed once. Tr(a b c d gamma5) = 4i epsilon(a,b,c,d).
class DiracTraces {
 public:
  explicit DiracTraces(TensorAlgebra& algebra) : algebra_(&algebra) {}

  /// The product of closed chains in which every index is summed.
  Scalar of(GammaStrings loops);

 private:
  Scalar computed(const GammaStrings& loops);
  Scalar of_sum(const Tensor& sum);
  Scalar contracted_within(const GammaStrings& loops, std::size_t which, std::size_t from,
                           std::size_t to);
  Scalar of_momenta(const GammaString& loop);
  Scalar of_distinct_momenta(const GammaString& loop);
  RealScalar epsilon(std::string momenta);

  TensorAlgebra* algebra_;
  GammaStringsMemo<Scalar> known_;
  std::map<std::string, RealScalar> epsilons_;
};

}  // namespace helicheck
