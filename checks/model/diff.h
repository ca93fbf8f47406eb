#pragma once

#include "checks/model/rule_comparison.h"
#include "model/card.h"

namespace helicheck {

/// The inputs of `source`, and all its masses, under the codes of `target`.
Card values_as_card(const Model& source, const Model& target);

/// As compare_rules, after giving one model the other's values for the card entries that they
/// share, unless they agree better without. A built-in model takes the values of a UFO.
ModelDiff diff_models(const Model& a, const Model& b, const CheckOptions& options);

}  // namespace helicheck
