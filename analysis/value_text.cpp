#include "analysis/value_text.h"

#include <fmt/core.h>

#include "base/proved_digits.h"

namespace helicheck {

std::string ValueTexts::of(const Expr& expr) {
  const Parameter* parameter = parameters_.find(expr.name());
  const Expr& formula = parameter != nullptr ? parameter->value : expr;
  if (formula.is_number() && (parameter == nullptr || parameter->input))
    return to_string(formula.number());
  const ExactComplex z = values_.exact(expr);
  const auto parts = correctly_rounded(
      [&](int /*digits*/) { return std::vector{encloser_.ball(z.re), encloser_.ball(z.im)}; },
      digits_);
  const Mp bound = std::max(parts[0].bound.value_or(0), parts[1].bound.value_or(0));
  if (bound != 0) bounds_[to_string(expr)] = bound_text(bound);
  std::string text = to_decimal(parts[0].value, digits_);
  if (parts[1].value == 0) return text;
  return fmt::format("{} {} {}*I", text, parts[1].value < 0 ? '-' : '+',
                     to_decimal(abs(parts[1].value), digits_));
}

int significant_digits(const Rational& number) {
  std::string text = to_string(Rational(abs(number)));
  if (text.find('/') != std::string::npos) return 0;
  std::erase(text, '.');
  text.erase(0, text.find_first_not_of('0'));
  return static_cast<int>(text.find_last_not_of('0') + 1);
}

}  // namespace helicheck
