#pragma once

#include <optional>

#include "checks/result.h"
#include "model/process.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

/// The model in which the identities of a process should hold. A fixed width breaks them, so all
/// widths are zero. Complex masses keep them, but for an external particle, which has a real mass.
Model model_for_identities(const Model& model, const Process& process);

/// Which widths model_for_identities() leaves on, for the report; empty if none.
std::string widths_in_identities(const Model& model, const Process& process);

/// "a b > a b v", in which `particle` is exchanged with its width on, and v is a massless vector,
/// if one couples to them. Empty if the particle has no such vertex of three legs.
std::string process_through(const Model& model, int particle);

/// Feynman against unitary gauge with the widths on, which holds only if the couplings follow the
/// complex masses. Nothing if the model has no complex masses or no Goldstone bosons.
std::optional<CheckResult> check_gauges_with_widths(const Model& model, const Process& process,
                                                    const Point& point,
                                                    const CheckOptions& options);

}  // namespace helicheck
