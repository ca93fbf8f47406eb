#pragma once

#include "checks/model/rule_comparison.h"

namespace helicheck {

/// As compare_rules, after giving one model the other's values for the card entries that they
/// share, unless they agree better without. A built-in model takes the values of a UFO.
ModelDiff diff_models(const Model& a, const Model& b, const CheckOptions& options);

}  // namespace helicheck
