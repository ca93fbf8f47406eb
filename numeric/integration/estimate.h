#pragma once

namespace helicheck {

struct Estimate {
  double value = 0;
  /// One standard deviation of a Monte Carlo result; a bound for one by quadrature.
  double error = 0;
};

}  // namespace helicheck
