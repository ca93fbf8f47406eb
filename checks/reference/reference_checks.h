#pragma once

#include "checks/reference/bundled/bundled_files.h"
#include "checks/reference/reference_file.h"
#include "checks/result.h"

namespace helicheck {

/// Checks a case by every route that reaches it. A cross section must hold within four combined
/// standard errors.
CheckTask reference_check(const ReferenceCase& reference, const CheckOptions& options);

/// Whether it needs a Monte Carlo integration.
bool is_slow(const ReferenceCase& reference);

}  // namespace helicheck
