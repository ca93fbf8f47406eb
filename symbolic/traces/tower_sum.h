#pragma once

#include "base/multiprecision.h"
#include "model/model.h"

namespace helicheck {

/// The sum of 1/(p^2 - m^2 + i0) over a KK tower as a formula in the parameters, if it has one
/// that is not the exact sum.
std::optional<Expr> approximate_tower_sum(TowerSum sum, const Parameters& parameters,
                                          const Expr& p2);

/// The value of any such sum, at the working precision.
Complex<Mp> tower_sum(TowerSum sum, const Parameters& parameters, const Mp& p2);

}  // namespace helicheck
