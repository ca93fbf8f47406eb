#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/ball/ball.h"
#include "base/error.h"

namespace helicheck {

/// A computation in balls had to choose by the sign of a ball around zero.
class SignUnknown : public InputError {
 public:
  using InputError::InputError;
};

/// Runs `compute` at rising working precisions until each of its balls has `digits` correct digits.
///
/// `input_digits` says how many digits the exact inputs span, which sets the deepest precision. A
/// ball that is still around zero there is returned as it is. One that is still unbounded is a
/// PoleError, and a SignUnknown is passed on.
std::vector<Ball> enclosed(const std::function<std::vector<Ball>()>& compute, int digits,
                           int input_digits);

struct CorrectNumber {
  /// Zero where its ball lies around zero.
  Mp value;
  /// Only then: the true number is at most this in size.
  std::optional<Mp> bound = {};
};

/// Numbers that round to the same `digits` digits as the true ones. `balls_with` gives balls with
/// so many correct digits, for which the working precision is set, and is asked for more while one
/// of them holds a tie between two roundings. Within 10^-400 of a tie, either may be taken.
std::vector<CorrectNumber> correctly_rounded(
    const std::function<std::vector<Ball>(int digits)>& balls_with, int digits);

/// A bound as text, with two digits and rounded up.
std::string bound_text(const Mp& bound);

}  // namespace helicheck
