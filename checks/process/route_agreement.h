#pragma once

#include "analysis/routes.h"
#include "checks/result.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

/// |M|^2 by `method` against currents, at the point where they agree least.
CheckResult check_route(Method method, const Model& model, const Process& process,
                        const std::vector<Point>& points, const CheckOptions& options);

/// Blocks against currents, helicity by helicity.
CheckResult check_helicities(const Model& model, const Process& process, const Point& point,
                             const CheckOptions& options);

/// The width of a two-body decay: its formula from traces against currents and against blocks.
std::vector<CheckResult> check_width(const Model& model, const Process& decay,
                                     const CheckOptions& options);

}  // namespace helicheck
