#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/multiprecision.h"
#include "checks/result.h"

namespace helicheck {

/// Digits worked with beyond those that a check asks for, to absorb cancellations.
inline constexpr int guard_digits = 25;

struct Labelled {
  std::string_view label;
  Mp value;
};

/// Passes if the values agree to `digits`; a failure shows both.
CheckResult compare_values(std::string name, const Labelled& a, const Labelled& b, double digits);

/// The same for two lists, relative to their largest entry. Lists of nothing but zeros are a skip.
CheckResult compare_lists(std::string name, std::string_view label_a,
                          const std::vector<Complex<Mp>>& a, std::string_view label_b,
                          const std::vector<Complex<Mp>>& b, double digits);

inline constexpr std::string_view both_zero = "both are zero";

struct Computation {
  std::string_view label;
  /// At the working precision.
  std::function<Mp()> value;
};

/// Compares with guard digits. Where that fails it certifies both values first, so that neither a
/// cancellation nor the noise on a vanishing quantity is taken for a fault.
CheckResult compare_computations(const std::string& name, const Computation& a,
                                 const Computation& b, double digits, int input_digits);

/// "0.5": at most so many digits, and none of the zeros that end them.
std::string factor_text(const Mp& factor, int digits = 12);

CheckResult skipped(std::string name, std::string reason);

/// The result of `check`, or a skip with the reason if it throws Unsupported.
CheckResult unless_unsupported(const std::string& name, const std::function<CheckResult()>& check);

/// The one that agrees least, to stand for the same check at several points.
CheckResult worst_of(const std::vector<CheckResult>& results);

}  // namespace helicheck
