#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>
#include <string_view>

namespace helicheck {

using Rational = mpq_class;

/// n/d in lowest terms. GMP's own two-argument constructor does not reduce.
Rational fraction(long numerator, long denominator);

Rational integer_power(const Rational& base, long exponent);

/// The exact value of "0.1", "-2.e6", "1.5D-3" or "1.0-100"; nothing for any other text, NaN and
/// infinity included. An exponent beyond the limit is an InputError at `place`.
std::optional<Rational> parse_decimal(std::string_view text, std::string_view place = "");

/// As parse_decimal, and text that is no number is an InputError.
Rational require_decimal(std::string_view text, std::string_view place);

/// Exact text: a decimal where one exists, else "n/d".
std::string to_string(const Rational& number);

}  // namespace helicheck
