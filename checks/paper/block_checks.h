#pragma once

#include <vector>

#include "checks/result.h"
#include "model/model.h"

namespace helicheck {

/// Each formula of [Gleisberg:2003] that the model uses, against something independent. The tasks
/// keep their own copy of the model.
std::vector<CheckTask> block_checks(const Model& model, const CheckOptions& options);

/// Each misprint of the paper. A result passes if the printed form fails and the corrected one
/// holds, and its detail shows both.
std::vector<CheckTask> errata_checks(const CheckOptions& options);

}  // namespace helicheck
