#pragma once

#include "model/model.h"

namespace helicheck {

/// Makes the KK lines of a model sums over their towers. Its parameters are those of towers.lag. Of
/// the four scales, the one that the request sets becomes the input, and the others follow it.
void make_tower(Model& model);

/// Refuses values for which the towers have no meaning, and warns of those without effect.
void validate_tower(Model& model);

}  // namespace helicheck
