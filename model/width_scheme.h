#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// "s-channel", "all-lines" and "complex-mass", in the order of WidthScheme.
const std::vector<std::string>& width_scheme_names();
std::string to_string(WidthScheme scheme);
/// In any letter case; else an InputError.
WidthScheme width_scheme_named(std::string_view name, std::string_view place);

/// Whether the propagator of the line that splits off `legs` has the width of its particle.
bool line_has_width(const Model& model, const Process& process, LegSet legs);

bool has_complex_masses(const Model& model);

/// The model in which these particles, and those that share their complex mass, have no width.
Model with_stable(Model model, const std::vector<int>& particles);

}  // namespace helicheck
