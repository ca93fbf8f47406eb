#pragma once

#include <vector>

#include "model/process.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

/// The propagators of a process's diagrams. Floating-point arithmetic may find 0/0 to be a fine
/// number, and find the same one at every precision, so a route that has no balls asks here first.
class Propagators {
 public:
  Propagators(const Model& model, const Process& process);

  /// Throws a PoleError if the ball of a denominator keeps containing zero.
  void require_no_pole(const Point& point) const;

 private:
  struct Line {
    LegSet legs;
    ExactReal mass;
    bool is_tower;
  };

  int incoming_;
  /// Only those that can be singular.
  std::vector<Line> lines_;
  Parameters parameters_;
  std::optional<TowerSum> tower_;
};

}  // namespace helicheck
