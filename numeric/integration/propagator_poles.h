#pragma once

#include <optional>
#include <vector>

#include "model/model.h"
#include "model/values.h"

namespace helicheck {

/// The complex values of q^2 at which the denominator of a particle's propagator is zero, as
/// formulas. Nothing for a custom one with a factor that is no polynomial of up to second degree.
std::optional<std::vector<Expr>> propagator_poles(const Particle& particle, bool with_width,
                                                  Values& values);

/// Whether a form factor divides by a function of the momenta.
bool may_have_pole(const Expr& form_factor);

}  // namespace helicheck
