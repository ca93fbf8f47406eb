#pragma once

#include "checks/result.h"
#include "model/process.h"
#include "numeric/kinematics/points.h"

/// The model must have no widths: they break the gauge invariance that these rest on.
namespace helicheck {

/// |M|^2 is the same after a boost.
CheckResult check_lorentz_invariance(const Model& model, const Process& process, const Point& point,
                                     const CheckOptions& options);

/// One result for each pair of neighbours among identical particles on one side. Where they have no
/// colour it is the amplitude that is compared, with its sign for fermions; else |M|^2.
std::vector<CheckResult> check_exchange_symmetry(const Model& model, const Process& process,
                                                 const Point& point, const CheckOptions& options);

}  // namespace helicheck
