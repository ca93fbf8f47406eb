#pragma once

#include <string_view>

#include "model/model.h"

namespace helicheck {

bool is_built_in(std::string_view name);

/// The particles and parameters of "sm", "rs" or "add", at their defaults and with no vertex: each
/// route brings its own. They are declared in model/lagrangian/library/.
/// The settings decide only which scale of the tower is the input.
Model built_in_fields(ModelRequest request);

/// Refuses values outside the domain of a built-in model, and warns of those without effect.
void validate_built_in(Model& model);

}  // namespace helicheck
