#pragma once

#include "analysis/precision/limit.h"
#include "checks/result.h"

namespace helicheck {

/// Goes so deep into a soft limit that |M|^2 and soft_approximation() must agree to
/// `options.digits`.
CheckResult check_soft_theorem(const Limit& limit, const CheckOptions& options);

}  // namespace helicheck
