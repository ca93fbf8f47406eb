#pragma once

#include "analysis/precision/limit.h"
#include "checks/result.h"

namespace helicheck {

/// |M|^2 along a soft limit as the soft theorem of the photon, gluon or graviton gives it: an
/// eikonal factor times the process without that leg. Unsupported for any other soft particle.
Mp soft_approximation(const Limit& limit, const Limit::Step& step);

/// Goes so deep into the limit that the two must agree to `options.digits`.
CheckResult check_soft_theorem(const Limit& limit, const CheckOptions& options);

}  // namespace helicheck
