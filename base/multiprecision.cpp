#include "base/multiprecision.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "base/thread_locale.h"

namespace helicheck {

Mp to_mp(const Rational& number) {
  Mp result;
  mpfr_set_q(result.raw(), number.get_mpq_t(), MPFR_RNDN);
  return result;
}

Rational to_rational(const Mp& number) {
  Rational result;
  mpfr_get_q(result.get_mpq_t(), number.raw());
  return result;
}

double to_double(const Mp& number) { return mpfr_get_d(number.raw(), MPFR_RNDN); }

Mp mp_pi() {
  Mp result;
  mpfr_const_pi(result.raw(), MPFR_RNDN);
  return result;
}

Mp power_of_ten(long exponent) {
  Mp result = 10;
  mpfr_pow_si(result.raw(), result.raw(), exponent, MPFR_RNDN);
  return result;
}

bool is_finite(const Mp& number) { return mpfr_number_p(number.raw()) != 0; }

Mp length_of(const std::vector<Complex<Mp>>& list) {
  Mp sum = 0;
  for (const Complex<Mp>& entry : list) sum += norm(entry);
  return sqrt(sum);
}

double decimal_exponent(const Mp& number) {
  if (!is_finite(number)) return std::numeric_limits<double>::infinity();
  long exponent = 0;
  const double mantissa = mpfr_get_d_2exp(&exponent, number.raw(), MPFR_RNDN);
  return std::log10(std::abs(mantissa)) + static_cast<double>(exponent) * std::log10(2.0);
}

std::string to_decimal(const Mp& number, int digits) {
  if (is_finite(number) && number == 0) return "0";
  const ThreadLocale locale;
  char* raw = nullptr;
  mpfr_asprintf(&raw, "%#.*Rg", digits, number.raw());
  const std::unique_ptr<char, void (*)(char*)> owner(raw, mpfr_free_str);
  std::string text = raw;
  if (text.ends_with('.')) text.pop_back();
  if (const auto bare_point = text.find(".e"); bare_point != std::string::npos) {
    text.erase(bare_point, 1);
  }
  return text;
}

double digits_of_agreement(const Mp& a, const Mp& b) {
  if (!is_finite(a) || !is_finite(b)) return 0;
  const double most = WorkingPrecision::digits();
  if (a == b) return most;
  const double size = std::max(decimal_exponent(a), decimal_exponent(b));
  return std::clamp(size - decimal_exponent(a - b), 0.0, most);
}

}  // namespace helicheck
