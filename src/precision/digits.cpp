#include "src/precision/digits.h"

#include <fmt/core.h>

namespace helicheck {

Json as_json(const Measurement& measurement, int printed) {
  const auto& [truth, bound, values, digits] = measurement;
  Json result{{"me2", to_decimal(measurement.true_value(), printed)},
              {"me2_double", values[double_type]},
              {"correct_digits", shown_digits(digits[double_type])},
              {"me2_float", values.front()},
              {"correct_digits_float", shown_digits(digits.front())},
              {"me2_double_double", values.back()},
              {"correct_digits_double_double", shown_digits(digits.back())}};
  if (!bound.empty()) result["bound"] = bound;
  return result;
}

Json as_json(const Cause& cause) {
  return {{"kind", cause.kind}, {"digits", shown_digits(cause.digits)}, {"detail", cause.detail}};
}

double shown_digits(double digits) { return std::floor(10 * std::max(digits, 0.0) + 1e-9) / 10; }

std::string digits_text(double digits) { return fmt::format("{:.1f}", shown_digits(digits)); }

}  // namespace helicheck
