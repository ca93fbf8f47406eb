#pragma once

#include <vector>

#include "checks/diagnosis/finding.h"
#include "checks/model/sectors.h"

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

/// Why the amplitude of a test grows, if no suspect explains it. `id` is its position in the
/// examination, if it is there.
std::string cause_of_growth(const Examination& examination, const Sectors& sectors,
                            const TestedIdentity& test, int id);

}  // namespace helicheck::laws
