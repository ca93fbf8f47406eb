#pragma once

#include <optional>
#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"

namespace helicheck {

/// The on-shell, conserved momenta next to `momenta`, at the working precision. Each three-momentum
/// moves as little as it can in proportion to its size, so a soft particle stays what it is, and
/// the beams move only if the final state cannot. Nothing if there is no such point nearby.
std::optional<Momenta<Mp>> projected_on_shell(const Momenta<Mp>& momenta,
                                              const std::vector<Mp>& masses, int incoming);

}  // namespace helicheck
