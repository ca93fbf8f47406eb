#pragma once

#include "symbolic/traces/tensor.h"

/// Identities of four dimensions that remove traces and epsilon tensors from a product.
namespace helicheck {

/// With two epsilon tensors written as a determinant of metrics, if there are two.
std::optional<Tensor> with_epsilons_paired(const GammaStrings& strings, TensorAlgebra& algebra);

/// With a trace moved into a string that it shares an index with, if there is such a pair.
std::optional<Tensor> with_loop_opened(const GammaStrings& strings, TensorAlgebra& algebra);

}  // namespace helicheck
