#pragma once

#include <set>
#include <string>

#include "checks/model/examination.h"

/// Finds out which vertices the check would notice if they were wrong, by making them wrong.
namespace helicheck::laws {

/// The names of the vertices for which a wrong factor would make the model faulty: on the vertex
/// with its conjugate, and on any one of its terms. The widths of decays.py do not count, since
/// they come from the same Lagrangian.
std::set<std::string> constrained_vertices(const Examination& examination, Tasks& tasks);

}  // namespace helicheck::laws
