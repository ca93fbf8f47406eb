#pragma once

#include <qd/dd_real.h>

#include <concepts>
#include <limits>

#include "base/multiprecision.h"
#include "numeric/arithmetic.h"

namespace helicheck {

using DoubleDouble = dd_real;

template <class R>
concept Real = std::same_as<R, float> || std::same_as<R, double> || std::same_as<R, DoubleDouble> ||
               std::same_as<R, Mp>;

/// Instantiates a template once for each number type, in its own source file.
#define HELICHECK_FOR_EACH_REAL(INSTANTIATE) \
  INSTANTIATE(float) INSTANTIATE(double) INSTANTIATE(DoubleDouble) INSTANTIATE(Mp)

template <Real R>
R rounded(const Mp& x) {
  if constexpr (std::same_as<R, Mp>) {
    return x;
  } else if constexpr (std::same_as<R, DoubleDouble>) {
    const double high = to_double(x);
    return {high, to_double(x - high)};
  } else {
    return static_cast<R>(to_double(x));
  }
}

template <Real R>
Mp widened(const R& x) {
  if constexpr (std::same_as<R, DoubleDouble>) {
    return Mp(x.x[0]) + Mp(x.x[1]);
  } else {
    return Mp(x);
  }
}

/// Twice the largest relative error of one rounding.
template <Real R>
R epsilon() {
  if constexpr (std::same_as<R, Mp>) {
    return power_of_ten(-WorkingPrecision::digits());
  } else {
    return std::numeric_limits<R>::epsilon();
  }
}

/// Calls `function.operator()<R>()` with the number type that `arithmetic` names.
template <class Function>
auto in_arithmetic(Arithmetic arithmetic, const Function& function) {
  switch (arithmetic) {
    case Arithmetic::float32:
      return function.template operator()<float>();
    case Arithmetic::float64:
      return function.template operator()<double>();
    case Arithmetic::double_double:
      return function.template operator()<DoubleDouble>();
    case Arithmetic::multiple:
      break;
  }
  return function.template operator()<Mp>();
}

}  // namespace helicheck
