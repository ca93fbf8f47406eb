#pragma once

#include <vector>

#include "checks/model/examination.h"

namespace helicheck::laws {

/// Traces against currents, on a process for each kind of vertex of up to four legs. Vertices that
/// differ only in their couplings and masses are one kind. CheckOptions::full takes every vertex of
/// up to five legs.
std::vector<CheckTask> route_checks(const Examination& examination, const CheckOptions& options);

}  // namespace helicheck::laws
