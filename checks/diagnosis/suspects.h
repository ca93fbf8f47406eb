#pragma once

#include <vector>

#include "checks/diagnosis/finding.h"

/// Says why a model is faulty. The examination is finished and constant here, so nothing in this
/// folder can change a verdict.
///
/// The change that explains most failures comes first, and then that which explains most of the
/// rest. A vertex that is not hermitian outranks all that follows from it, and a broken Ward
/// identity outranks growth. Failures that no change explains are put down to the vertices, present
/// or missing, that they share.
namespace helicheck::laws {

/// Likeliest first.
std::vector<Finding> find_suspects(const Examination& examination, Tasks& tasks);

}  // namespace helicheck::laws
