#pragma once

#include <memory>

#include "numeric/matrix_element.h"

namespace helicheck {

/// A route that has no balls, guarded against the two known ways in which two precisions agree on a
/// wrong number. Rounding may turn 0/0 into the same fine number at both, so true_values() first
/// proves that no propagator is singular. And both may drop a tiny part of a coupling, so both are
/// raised until they resolve it.
std::unique_ptr<MatrixElement> with_guarded_agreement(std::unique_ptr<MatrixElement> route,
                                                      const Model& model, const Process& process);

}  // namespace helicheck
