#pragma once

#include <set>
#include <string>

#include "checks/model/examination.h"

/// Finds out which vertices the check would notice if they were wrong. The slopes of an identity
/// tell which sum rules a wrong factor would break, and these are judged as slips.h would judge
/// them.
namespace helicheck::laws {

/// The names of the vertices for which a wrong factor would make the model faulty: on the vertex
/// with its conjugate, and on any one of its terms. The widths of decays.py do not count, since
/// they come from the same Lagrangian.
std::set<std::string> constrained_vertices(const Examination& examination, Tasks& tasks);

}  // namespace helicheck::laws
