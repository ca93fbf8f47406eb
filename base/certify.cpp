#include "base/certify.h"

#include <algorithm>

#include "base/error.h"

namespace helicheck {
namespace {

/// Two runs must agree to this many digits more than are asked for.
constexpr int margin = 3;

/// An amplitude cancels through a few powers of a small ratio, and its square through twice as
/// many. No true value hides below this precision.
int deepest_precision(int digits, int input_digits) { return digits + 100 + 12 * input_digits; }

enum class Trend : std::uint8_t { settled, vanishing, diverging, unclear };

Trend trend_of(const Mp& coarse, const Mp& fine, int digits, int step) {
  if (!is_finite(fine)) return Trend::diverging;
  if (fine == 0) return Trend::vanishing;
  if (digits_of_agreement(coarse, fine) >= digits + margin) return Trend::settled;
  // Rounding noise goes as 10^-precision, or as the root of that under a square root.
  const double change = decimal_exponent(fine) - decimal_exponent(coarse);
  if (coarse != 0 && is_finite(coarse) && std::abs(change) > step / 4.0) {
    return change < 0 ? Trend::vanishing : Trend::diverging;
  }
  return Trend::unclear;
}

}  // namespace

std::vector<Mp> certified(const std::function<std::vector<Mp>()>& compute, int digits,
                          int input_digits) {
  const auto run = [&](int precision) {
    const WorkingPrecision working(precision);
    return compute();
  };
  const int deepest = deepest_precision(digits, input_digits);
  constexpr int tries_beyond_deepest = 4;
  // Even the first run resolves every input, so that two runs cannot agree by dropping the same
  // one.
  int precision = digits + margin + 8 + input_digits;
  std::vector<Mp> coarse = run(precision);
  for (int step = 16, tries = 0; tries < tries_beyond_deepest; step *= 3) {
    precision += step;
    std::vector<Mp> fine = run(precision);
    const WorkingPrecision working(precision);
    const bool deep = precision >= deepest;
    if (deep) ++tries;
    bool decided = true;
    std::vector<Mp> values = fine;
    for (std::size_t i = 0; i < fine.size(); ++i) {
      const Trend trend = trend_of(coarse[i], fine[i], digits, step);
      if (deep && trend == Trend::diverging)
        throw PoleError("the value is infinite: this point is a pole");
      if (trend == Trend::vanishing) values[i] = 0;
      decided = decided && (trend == Trend::settled || (deep && trend == Trend::vanishing));
    }
    if (decided) return values;
    // Noise may be exactly zero by chance, which says nothing of its size.
    for (std::size_t i = 0; i < fine.size(); ++i) {
      if (fine[i] != 0) coarse[i] = fine[i];
    }
    if (deep) step /= 2;
  }
  throw PoleError("the value does not settle at any precision: this point is singular");
}

Mp certified_value(const std::function<Mp()>& compute, int digits, int input_digits) {
  return certified([&] { return std::vector{compute()}; }, digits, input_digits).front();
}

}  // namespace helicheck
