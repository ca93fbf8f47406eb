#pragma once

#include "numeric/currents/berends_giele.h"

namespace helicheck {

/// What a colour sum will cost for one real part of the amplitudes of one spin state.
double expected_terms(const ColourSumOutline& outline);

/// The terms that the tape will have, by a sample of it. The sampling ends early once the answer
/// is clearly above or below `limit`, and the number then says no more than that.
///
/// The plan need not have its colour sum yet. `colour_terms` stands for it.
double estimated_operations(const RecursionPlan& plan, double colour_terms, double limit);

/// Throws Unsupported if that is beyond limits::operations. A small process is not sampled.
void refuse_if_too_large(const RecursionPlan& plan, double colour_terms);

}  // namespace helicheck
