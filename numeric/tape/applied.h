#pragma once

#include <cmath>
#include <optional>

#include "numeric/tape/step_kind.h"

namespace helicheck {

template <class R>
struct FloatingRules {
  static R root(const R& x) {
    using std::sqrt;
    return sqrt(x);
  }
  /// NaN counts as negative.
  static int sign(const R& x) { return x > R(0) ? 1 : x == R(0) ? 0 : -1; }
};

/// What a step makes of its sum. `Rules` has what differs between floating point and balls: the
/// root(x) of a sum that should not be negative, and its sign(x).
template <class Rules, class R, class TowerOfR>
R applied(StepKind operation, const R& sum, const std::optional<TowerOfR>& tower) {
  using std::atan, std::cos, std::exp, std::log, std::sin;
  switch (operation) {
    case StepKind::square_root:
      return Rules::root(sum);
    case StepKind::reciprocal:
      return R(1) / sum;
    case StepKind::is_not_negative:
      return R(Rules::sign(sum) >= 0 ? 1 : 0);
    case StepKind::is_zero:
      return R(Rules::sign(sum) == 0 ? 1 : 0);
    case StepKind::exponential:
      return exp(sum);
    case StepKind::logarithm:
      return log(sum);
    case StepKind::sine:
      return sin(sum);
    case StepKind::cosine:
      return cos(sum);
    case StepKind::arctangent:
      return atan(sum);
    case StepKind::tower_real:
      return (*tower)(sum).re;
    case StepKind::tower_imaginary:
      return (*tower)(sum).im;
    case StepKind::none:
      break;
  }
  return sum;
}

}  // namespace helicheck
