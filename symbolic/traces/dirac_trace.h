#pragma once

#include "symbolic/traces/tensor.h"

namespace helicheck {

/// Traces in four dimensions, each computed once. Tr(a b c d gamma5) = 4i epsilon(a,b,c,d).
class DiracTraces {
 public:
  explicit DiracTraces(TensorAlgebra& algebra) : algebra_(&algebra) {}

  /// The product of closed chains in which every index is summed.
  Scalar of(Chains loops);

 private:
  Scalar computed(const Chains& loops);
  Scalar of_sum(const Tensor& sum);
  Scalar contracted_within(const Chains& loops, std::size_t which, std::size_t from,
                           std::size_t to);
  Scalar of_momenta(const Chain& loop);
  Scalar of_distinct_momenta(const Chain& loop);
  Wire epsilon(std::string momenta);

  TensorAlgebra* algebra_;
  ChainsMemo<Scalar> known_;
  std::map<std::string, Wire> epsilons_;
};

}  // namespace helicheck
