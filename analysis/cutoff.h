#pragma once

#include "base/multiprecision.h"
#include "model/process.h"

namespace helicheck {

/// Says so if the energy lies beyond the range of the sums over a KK tower. With `emits_tower`, a
/// final leg is summed over its tower.
std::optional<std::string> cutoff_warning(const Model& model, const Process& process,
                                          const Mp& sqrts, bool emits_tower = false);

}  // namespace helicheck
