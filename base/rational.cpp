#include "base/rational.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {
namespace {

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_any(std::string_view& text, std::string_view letters) {
  const bool found = !text.empty() && letters.find(text.front()) != std::string_view::npos;
  if (found) text.remove_prefix(1);
  return found;
}

int take_sign(std::string_view& text) {
  if (take_any(text, "-")) return -1;
  take_any(text, "+");
  return 1;
}

}  // namespace

Rational fraction(long numerator, long denominator) { return Rational(numerator) / denominator; }

Rational integer_power(const Rational& base, long exponent) {
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), std::labs(exponent));
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), std::labs(exponent));
  return exponent < 0 ? 1 / result : result;
}

std::optional<Rational> parse_decimal(std::string_view text, std::string_view place) {
  const std::string plain = plain_signs(text);
  std::string_view rest = trimmed(plain);
  const int sign = take_sign(rest);
  std::string digits(take_digits(rest));
  const bool has_point = take_any(rest, ".");
  const std::string_view decimals = take_digits(rest);
  digits += decimals;
  if (digits.empty()) return std::nullopt;

  long exponent = 0;
  // Fortran drops the letter from an exponent of three digits.
  const bool bare_exponent = has_point && rest.size() == 4 && (rest[0] == '-' || rest[0] == '+');
  if (take_any(rest, "eEdDqQ") || bare_exponent) {
    const int exponent_sign = take_sign(rest);
    const std::string_view exponent_digits = take_digits(rest);
    if (exponent_digits.empty()) return std::nullopt;
    for (const char digit : exponent_digits) {
      exponent = std::min(10 * exponent + (digit - '0'), limits::decimal_exponent + 1L);
    }
    exponent *= exponent_sign;
  }
  if (!rest.empty()) return std::nullopt;
  if (std::labs(exponent) > limits::decimal_exponent) {
    throw InputError(place, fmt::format("the exponent of {} is beyond the limit of {}",
                                        quoted_text(text), limits::decimal_exponent));
  }
  if (digits.size() > 2 * limits::digits) {
    throw InputError(
        place, fmt::format("a number has more than the limit of {} digits", 2 * limits::digits));
  }
  const long scale = exponent - static_cast<long>(decimals.size());
  return Rational(sign * mpz_class(digits, 10) * integer_power(10, scale));
}

Rational require_decimal(std::string_view text, std::string_view place) {
  auto number = parse_decimal(text, place);
  if (!number) throw InputError(place, fmt::format("{} is not a finite number", quoted_text(text)));
  return *number;
}

std::string to_string(const Rational& number) {
  mpz_class rest = number.get_den();
  const auto twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
  const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
  const std::size_t decimals = std::max(twos, fives);
  if (rest != 1 || decimals == 0) return number.get_str();
  std::string digits = Rational(abs(number) * integer_power(10, decimals)).get_str();
  if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
  digits.insert(digits.size() - decimals, ".");
  return number < 0 ? '-' + digits : digits;
}

}  // namespace helicheck
