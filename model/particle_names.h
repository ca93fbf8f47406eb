#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/model.h"

/// How physicists spell particles, beside the names that a model gives them.
namespace helicheck {

/// With Greek letters and raised signs in ASCII, and "~" for a bar over a letter.
std::string in_ascii_spelling(std::string_view name);

/// As Model::find_particle, and else by a usual spelling: gamma, tau-, nu_e, tbar, anti-top, μ⁺.
std::optional<int> particle_spelled(const Model& model, std::string_view name);

/// "unknown particle 'mu' (did you mean 'mu-' or 'mu+'?) in the model sm". It suggests a name only
/// where there is reason to think that the same particle is meant.
std::string unknown_particle(const Model& model, std::string_view name);

}  // namespace helicheck
