#pragma once

#include "model/model.h"

namespace helicheck {

/// What depends on the values of a model file's parameters: takes the branches of conditional
/// formulas, and refuses or marks masses and widths that make no sense. A condition that cannot be
/// decided is an InputError.
void settle_values(Model& model);

}  // namespace helicheck
