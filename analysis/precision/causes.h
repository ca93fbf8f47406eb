#pragma once

#include <string>
#include <vector>

#include "analysis/routes.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

/// Something about a point that costs digits.
struct Cause {
  /// "cancellation", "denominator", "polarisation" or "range".
  std::string kind;
  /// About how many it costs a code that does not guard against it.
  double digits;
  std::string detail;
};

/// Those that matter, the dearest first. With `like_currents`, the amplitudes are
/// taken as currents take them in double; else as the textbook writes them.
std::vector<Cause> causes_at(const Model& model, const Process& process, const Point& point,
                             const Mp& truth, bool like_currents);

/// The helicity state whose rounding error in double is the largest, and its share of |M|^2; empty
/// for a route without helicities.
std::string worst_helicity(const Model& model, const Process& process, const MatrixElement& element,
                           const Point& point);

}  // namespace helicheck
