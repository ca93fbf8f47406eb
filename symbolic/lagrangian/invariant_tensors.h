#pragma once

#include <optional>
#include <vector>

#include "symbolic/lagrangian/field_tensor.h"

namespace helicheck::lag {

FieldTensor dirac_gamma();
FieldTensor lorentz_epsilon();
/// With eps[1, 2] = 1, as a matrix on doublets.
FieldTensor doublet_epsilon();

/// (T^a)_{ij} of colour or of an SU(2), for a field that has this index; a comes first.
FieldTensor generator(const OpenIndex& index);

/// Whether the tensor of this name takes its representation from the other factors of a product.
bool depends_on_neighbours(const Node& name);

/// gamma, sigma, gamma5, PL, PR, eta, eps, delta, tau, T, f, dsym or K, with its indices still
/// unnamed. `neighbours` are the other factors: those to the right first.
std::optional<FieldTensor> invariant_tensor(const Node& name,
                                            const std::vector<const FieldTensor*>& neighbours);

}  // namespace helicheck::lag
