#pragma once

#include <string>
#include <vector>

#include "base/complex.h"
#include "base/mp.h"
#include "base/rational.h"

namespace helicheck {

Mp to_mp(const Rational& number);
Rational to_rational(const Mp& number);
double to_double(const Mp& number);
Mp mp_pi();
Mp power_of_ten(long exponent);
bool is_finite(const Mp& number);

/// The Euclidean length of a list of complex numbers.
Mp length_of(const std::vector<Complex<Mp>>& list);

/// log10 |x|, for magnitudes beyond the range of double too; -infinity at zero.
double decimal_exponent(const Mp& number);

/// Rounded to `digits` significant digits, all of which are shown. Zero is "0".
std::string to_decimal(const Mp& number, int digits);

/// -log10(|a - b|/max(|a|, |b|)), between 0 and the working precision; 0 unless both are finite.
double digits_of_agreement(const Mp& a, const Mp& b);

}  // namespace helicheck
