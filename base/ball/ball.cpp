#include "base/ball/ball.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

// FLINT defines macros with names such as ulong, so this file is compiled apart from the others.
#include <arb.h>

namespace helicheck {

struct ArbAccess {
  static_assert(sizeof(arb_struct) <= sizeof(Ball::arb_) && alignof(arb_struct) <= alignof(Ball));

  static arb_ptr of(Ball& x) { return std::launder(reinterpret_cast<arb_ptr>(x.arb_.data())); }
  static arb_srcptr of(const Ball& x) {
    return std::launder(reinterpret_cast<arb_srcptr>(x.arb_.data()));
  }
};

namespace {

constexpr double digits_of_a_bit = 0.30102999566398;

/// The binary exponents that MPFR can hold, with a margin.
constexpr slong largest_exponent = (slong{1} << 30) - 8;

template <class AnyBall>
auto arb_of(AnyBall& x) {
  return ArbAccess::of(x);
}

/// Arb keeps constants and spare memory for each thread, and frees them only when told to.
struct ThreadCaches {
  ~ThreadCaches() {
    // Static objects outlive those of the main thread, and may still use FLINT.
    if (gettid() != getpid()) flint_cleanup();
  }
};

slong working_bits() {
  thread_local const ThreadCaches caches;
  return WorkingPrecision::digits() * slong{3402} / 1024 + 1;
}

Ball through_arb(void (*function)(arb_ptr, arb_srcptr, slong), const Ball& x) {
  Ball result;
  function(arb_of(result), arb_of(x), working_bits());
  return result;
}

Mp mp_of(arf_srcptr x, mpfr_rnd_t rounding) {
  Mp result;
  mpfr_ptr raw = result.raw();
  if (arf_is_normal(x) && arf_cmpabs_2exp_si(x, largest_exponent) > 0) {
    mpfr_set_inf(raw, arf_sgn(x));
  } else if (arf_is_normal(x) && arf_cmpabs_2exp_si(x, -largest_exponent) < 0) {
    const bool away = rounding == (arf_sgn(x) > 0 ? MPFR_RNDU : MPFR_RNDD);
    mpfr_set_si_2exp(raw, away ? arf_sgn(x) : 0, -largest_exponent, MPFR_RNDN);
  } else {
    arf_get_mpfr(raw, x, rounding);
  }
  return result;
}

}  // namespace

Ball::Ball() { arb_init(new (arb_.data()) arb_struct); }
Ball::Ball(int number) : Ball() { arb_set_si(arb_of(*this), number); }
Ball::Ball(double number) : Ball() { arb_set_d(arb_of(*this), number); }
Ball::Ball(const Mp& number) : Ball() { arf_set_mpfr(arb_midref(arb_of(*this)), number.raw()); }
Ball::Ball(const Rational& number) : Ball() {
  arf_set_mpz(arb_midref(arb_of(*this)), number.get_num_mpz_t());
  Ball denominator;
  arf_set_mpz(arb_midref(arb_of(denominator)), number.get_den_mpz_t());
  *this /= denominator;
}
Ball::Ball(const Ball& other) : Ball() { arb_set(arb_of(*this), arb_of(other)); }
Ball::Ball(Ball&& other) noexcept : Ball() { swap(other); }
Ball& Ball::operator=(const Ball& other) {
  if (this != &other) arb_set(arb_of(*this), arb_of(other));
  return *this;
}
Ball& Ball::operator=(Ball&& other) noexcept {
  swap(other);
  return *this;
}
Ball::~Ball() { arb_clear(arb_of(*this)); }

Ball Ball::pi() {
  Ball result;
  arb_const_pi(arb_of(result), working_bits());
  return result;
}

Ball Ball::unbounded() {
  Ball result;
  arb_indeterminate(arb_of(result));
  return result;
}

bool Ball::is_finite() const { return arb_is_finite(arb_of(*this)) != 0; }
bool Ball::contains_zero() const { return !is_finite() || arb_contains_zero(arb_of(*this)) != 0; }
bool Ball::overlaps(const Ball& other) const {
  return arb_overlaps(arb_of(*this), arb_of(other)) != 0;
}

std::optional<int> Ball::sign() const {
  if (arb_is_zero(arb_of(*this)) != 0) return 0;
  if (contains_zero()) return std::nullopt;
  return arf_sgn(arb_midref(arb_of(*this)));
}

long Ball::correct_digits() const {
  constexpr slong most_bits = slong{1} << 40;
  const slong bits = is_finite() ? arb_rel_accuracy_bits(arb_of(*this)) : -most_bits;
  return std::lround(
      std::floor(static_cast<double>(std::clamp(bits, -most_bits, most_bits)) * digits_of_a_bit));
}

double Ball::magnitude() const {
  if (!is_finite()) return HUGE_VAL;
  Ball size;
  mag_ptr bound = arb_radref(arb_of(size));
  arb_get_mag(bound, arb_of(*this));
  return mag_is_zero(bound) != 0 ? -HUGE_VAL : fmpz_get_d(MAG_EXPREF(bound)) * digits_of_a_bit;
}

Mp Ball::midpoint() const {
  return is_finite() ? mp_of(arb_midref(arb_of(*this)), MPFR_RNDN) : Mp(std::nan(""));
}

Mp Ball::lower() const {
  Ball end;
  arb_get_lbound_arf(arb_midref(arb_of(end)), arb_of(*this), working_bits());
  return mp_of(arb_midref(arb_of(end)), MPFR_RNDD);
}

Mp Ball::upper() const {
  Ball end;
  arb_get_ubound_arf(arb_midref(arb_of(end)), arb_of(*this), working_bits());
  return mp_of(arb_midref(arb_of(end)), MPFR_RNDU);
}

Ball Ball::centre() const {
  Ball result;
  arb_get_mid_arb(arb_of(result), arb_of(*this));
  return result;
}

Ball Ball::widened(const Ball& error) const {
  Ball result = *this;
  arb_add_error(arb_of(result), arb_of(error));
  return result;
}

Ball& Ball::operator+=(const Ball& x) {
  arb_add(arb_of(*this), arb_of(*this), arb_of(x), working_bits());
  return *this;
}
Ball& Ball::operator-=(const Ball& x) {
  arb_sub(arb_of(*this), arb_of(*this), arb_of(x), working_bits());
  return *this;
}
Ball& Ball::operator*=(const Ball& x) {
  set_product(*this, x);
  return *this;
}
Ball& Ball::operator/=(const Ball& x) {
  arb_div(arb_of(*this), arb_of(*this), arb_of(x), working_bits());
  return *this;
}
Ball operator-(const Ball& x) {
  Ball result;
  arb_neg(arb_of(result), arb_of(x));
  return result;
}

void Ball::swap(Ball& other) noexcept { arb_swap(arb_of(*this), arb_of(other)); }
void Ball::set_zero() { arb_zero(arb_of(*this)); }
void Ball::set_product(const Ball& a, const Ball& b) {
  arb_mul(arb_of(*this), arb_of(a), arb_of(b), working_bits());
}
void Ball::add_product(const Ball& a, const Ball& b) {
  arb_addmul(arb_of(*this), arb_of(a), arb_of(b), working_bits());
}
void Ball::subtract_product(const Ball& a, const Ball& b) {
  arb_submul(arb_of(*this), arb_of(a), arb_of(b), working_bits());
}

Ball sqrt(const Ball& x) { return x.is_finite() ? through_arb(arb_sqrtpos, x) : x; }
Ball abs(const Ball& x) {
  Ball result;
  arb_abs(arb_of(result), arb_of(x));
  return result;
}
Ball exp(const Ball& x) { return through_arb(arb_exp, x); }
Ball log(const Ball& x) { return through_arb(arb_log, x); }
// Arb bounds these three even where their argument is not a number.
Ball sin(const Ball& x) { return x.is_finite() ? through_arb(arb_sin, x) : x; }
Ball cos(const Ball& x) { return x.is_finite() ? through_arb(arb_cos, x) : x; }
Ball atan(const Ball& x) { return x.is_finite() ? through_arb(arb_atan, x) : x; }
Ball tgamma(const Ball& x) { return through_arb(arb_gamma, x); }

Ball min(const Ball& a, const Ball& b) { return -max(-a, -b); }
Ball max(const Ball& a, const Ball& b) {
  // Arb's own maximum would round two balls that are far apart into each other.
  if (const auto order = (a - b).sign()) return *order > 0 ? a : b;
  Ball result;
  arb_max(arb_of(result), arb_of(a), arb_of(b), working_bits());
  return result;
}

}  // namespace helicheck
