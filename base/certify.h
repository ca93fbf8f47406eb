#pragma once

#include <functional>
#include <vector>

#include "base/multiprecision.h"

namespace helicheck {

/// Runs `compute` at rising working precisions until two runs agree to more than `digits` digits.
/// That is strong evidence; proved_digits.h has the proof, for what can be computed in balls.
///
/// `input_digits` says how many digits the exact inputs span, and so how fine a cancellation they
/// can set up. A value that keeps falling as fast as the precision rises, far beyond that, is
/// returned as exactly zero. One that keeps growing so, or is never finite, is a PoleError.
std::vector<Mp> certified(const std::function<std::vector<Mp>()>& compute, int digits,
                          int input_digits);

Mp certified_value(const std::function<Mp()>& compute, int digits, int input_digits);

}  // namespace helicheck
