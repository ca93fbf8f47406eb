#pragma once

#include "model/inputs.h"

namespace helicheck {

/// Computes the widths that the user gave as "auto", and warns of a given one that is below the sum
/// of its partial widths.
void settle_widths(Model& model, GivenWidths given);

}  // namespace helicheck
