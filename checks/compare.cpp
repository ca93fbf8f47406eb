#include "checks/compare.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/certify.h"
#include "base/error.h"

namespace helicheck {
namespace {

/// Enough digits to show where two values part.
int digits_to_show(double agreement) { return std::max(12, static_cast<int>(agreement) + 4); }

std::string complex_text(const Complex<Mp>& z, int digits) {
  if (z.im == 0) return to_decimal(z.re, digits);
  return fmt::format("({}, {})", to_decimal(z.re, digits), to_decimal(z.im, digits));
}

}  // namespace

CheckResult compare_values(std::string name, const Labelled& a, const Labelled& b, double digits) {
  const double agreement = digits_of_agreement(a.value, b.value);
  CheckResult result{.name = std::move(name), .status = Status::pass, .digits = agreement};
  if (agreement >= digits && is_finite(a.value) && is_finite(b.value)) return result;
  const int shown = digits_to_show(agreement);
  result.status = Status::fail;
  result.detail = fmt::format("{} gives {}, {} gives {}", a.label, to_decimal(a.value, shown),
                              b.label, to_decimal(b.value, shown));
  return result;
}

CheckResult compare_lists(std::string name, std::string_view label_a,
                          const std::vector<Complex<Mp>>& a, std::string_view label_b,
                          const std::vector<Complex<Mp>>& b, double digits) {
  CheckResult result{.name = std::move(name), .status = Status::fail};
  if (a.size() != b.size()) {
    result.detail =
        fmt::format("{} gives {} values, {} gives {}", label_a, a.size(), label_b, b.size());
    return result;
  }
  double size = -HUGE_VAL;
  double gap = -HUGE_VAL;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    size = std::max({size, decimal_exponent(abs(a[i])), decimal_exponent(abs(b[i]))});
    const double difference = decimal_exponent(abs(a[i] - b[i]));
    if (difference > gap) std::tie(gap, worst) = std::pair(difference, i);
  }
  if (size == -HUGE_VAL) {
    result.status = Status::skip;
    result.detail = "every value is zero, so nothing was compared";
    return result;
  }
  result.digits =
      gap == HUGE_VAL ? 0 : std::clamp<double>(size - gap, 0, WorkingPrecision::digits());
  if (*result.digits >= digits) {
    result.status = Status::pass;
    return result;
  }
  const int shown = digits_to_show(*result.digits);
  result.detail =
      fmt::format("entry {}: {} gives {}, {} gives {}", worst, label_a,
                  complex_text(a[worst], shown), label_b, complex_text(b[worst], shown));
  return result;
}

CheckResult compare_computations(const std::string& name, const Computation& a,
                                 const Computation& b, double digits, int input_digits) {
  const int wanted = static_cast<int>(std::ceil(digits));
  const WorkingPrecision precision(wanted + guard_digits);
  const Mp first = a.value();
  CheckResult result = compare_values(name, {a.label, first}, {b.label, b.value()}, digits);
  if (result.status == Status::pass && first != 0) return result;
  const Mp sure_a = certified_value(a.value, wanted + 5, input_digits);
  const Mp sure_b = certified_value(b.value, wanted + 5, input_digits);
  result = compare_values(name, {a.label, sure_a}, {b.label, sure_b}, digits);
  if (sure_a == 0 && sure_b == 0) result.detail = both_zero;
  return result;
}

std::string factor_text(const Mp& factor, int digits) {
  return factor == 0 ? "0" : to_string(*parse_decimal(to_decimal(factor, digits)));
}

CheckResult skipped(std::string name, std::string reason) {
  return {.name = std::move(name), .status = Status::skip, .detail = std::move(reason)};
}

CheckResult unless_unsupported(const std::string& name, const std::function<CheckResult()>& check) {
  try {
    return check();
  } catch (const Unsupported& error) {
    return skipped(name, error.what());
  }
}

CheckResult worst_of(const std::vector<CheckResult>& results) {
  const auto merit = [](const CheckResult& result) {
    const int rank = result.status == Status::fail ? 0 : result.status == Status::pass ? 1 : 2;
    return std::pair(rank, result.digits.value_or(HUGE_VAL));
  };
  return *std::ranges::min_element(results, {}, merit);
}

}  // namespace helicheck
