#pragma once

#include <vector>

#include "checks/result.h"
#include "model/process.h"

namespace helicheck {

/// Checks every vertex, then the gauge, spin-2 and high-energy identities of the smallest processes
/// that reach them, and the model's own width formulas. If something fails, names the suspects.
CheckReport check_model(const Model& model, const CheckOptions& options);

/// The changes to the model that would restore the gauge and spin-2 identities of these processes,
/// likeliest first; none if they hold. Other processes help to tell the suspects apart.
std::vector<Suspect> locate_faults(const Model& model, const std::vector<Process>& processes,
                                   const CheckOptions& options);

}  // namespace helicheck
