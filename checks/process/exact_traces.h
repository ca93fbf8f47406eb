#pragma once

#include "checks/result.h"
#include "model/process.h"

namespace helicheck {

/// Gauge identities of |M|^2 by traces in exact arithmetic, at a seeded rational point and without
/// widths: it depends neither on the reference vector of a massless leg of spin 1 or more, nor on
/// the terms in p^mu of the polarisation sum of a neutral spin-2 particle.
///
/// One result for each such leg, so perhaps none. They are skipped, with the reason, if the model
/// is not rational enough or the process is too large. So is an identity that fails where it is no
/// law: beyond the first order in massive spin-2 fields, or through a custom propagator.
std::vector<CheckResult> check_exactly(const Model& model, const Process& process,
                                       const CheckOptions& options);

}  // namespace helicheck
