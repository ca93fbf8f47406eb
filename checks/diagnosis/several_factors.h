#pragma once

#include <vector>

#include "checks/diagnosis/finding.h"

/// Mistakes that are wider than one factor on one vertex or coupling.
namespace helicheck::laws {

/// Couplings to spin 2 that differ by sector, such as all those of gluons; and a factor for each
/// term of one vertex, which finds couplings that were swapped. Only those that explain all the
/// `faults`.
std::vector<Finding> find_several_factors(const Examination& examination,
                                          const std::set<int>& faults, Tasks& tasks);

}  // namespace helicheck::laws
