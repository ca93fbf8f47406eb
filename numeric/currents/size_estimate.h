#pragma once

#include "numeric/currents/berends_giele.h"

namespace helicheck {

/// Throws Unsupported if the tape would clearly exceed limits::operations. That takes a small part
/// of the time that recording up to the limit would.
void refuse_if_too_large(const RecursionPlan& plan);

}  // namespace helicheck
