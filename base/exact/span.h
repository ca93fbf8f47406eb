#pragma once

#include "base/exact/exact_real.h"

namespace helicheck {

/// How many digits more than usual a computation with `x` may need. It is zero unless a very long,
/// large or small number went into `x`, whose part in it another number could then lay bare.
int unusual_digits(const ExactReal& x);

}  // namespace helicheck
