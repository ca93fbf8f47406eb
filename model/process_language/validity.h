#pragma once

#include <optional>
#include <string>

#include "model/process.h"

namespace helicheck {

/// Why the legs alone rule out a process: a conservation law, or the model's linearity in the KK
/// fields.
std::optional<std::string> broken_law(const Model& model, const Process& process);

/// Adds the model's own bounds on the coupling orders, but for those that the process replaces or
/// could not exceed.
void add_default_bounds(const Model& model, Process& process);

}  // namespace helicheck
