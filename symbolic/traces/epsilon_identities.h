#pragma once

#include "symbolic/traces/tensor.h"

/// Identities of four dimensions that remove closed chains from a product.
namespace helicheck {

/// With two epsilon tensors written as a determinant of metrics, if there are two.
std::optional<Tensor> with_epsilons_paired(const GammaStrings& chains, TensorAlgebra& algebra);

/// With a closed chain moved into a chain that it shares an index with, if there is such a pair.
std::optional<Tensor> with_loop_opened(const GammaStrings& chains, TensorAlgebra& algebra);

/// Of the permutation that sorts distinct labels.
int permutation_sign(const std::string& labels);

/// Starts a closed chain at `position`, and gives the sign from passing gamma5.
int rotate(GammaString& loop, std::size_t position);

}  // namespace helicheck
