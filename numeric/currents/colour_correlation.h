#pragma once

#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// <M| T_i.T_j |M> for each pair of legs, summed over all spins and colours, at the working
/// precision. The colour charges are those of incoming particles, so each row adds up to zero.
std::vector<std::vector<Mp>> colour_correlations(const Model& model, const Process& process,
                                                 const Momenta<Mp>& momenta);

}  // namespace helicheck
