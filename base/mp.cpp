#include "base/mp.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace helicheck {
namespace {

/// A digit is a little over 1000/301 bits, and one bit is spare. digits_in() is the inverse.
constexpr mpfr_prec_t bits_for(int digits) { return (digits * 1000L + 300) / 301 + 1; }
constexpr int digits_in(mpfr_prec_t bits) { return static_cast<int>(bits * 301 / 1000); }

thread_local mpfr_prec_t working_bits = bits_for(20);

/// MPFR keeps pi, log 2 and a pool of integers for each thread, until it is told to free them.
void free_caches_with_thread() {
  struct Caches {
    ~Caches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  thread_local const Caches caches;
}

mpfr_prec_t bits_of_result(const Mp& x) { return std::max(working_bits, mpfr_get_prec(x.raw())); }

/// Keeps the value.
void widen(Mp& x, mpfr_prec_t bits) {
  if (mpfr_get_prec(x.raw()) < bits) mpfr_prec_round(x.raw(), bits, MPFR_RNDN);
}

using MpfrUnary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
using MpfrBinary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

Mp& in_place(MpfrBinary operation, Mp& a, const Mp& b) {
  widen(a, bits_of_result(b));
  operation(a.raw(), a.raw(), b.raw(), MPFR_RNDN);
  return a;
}

}  // namespace

struct MpfrAccess {
  static Mp result(MpfrUnary function, const Mp& x) {
    free_caches_with_thread();
    Mp result(Mp::Bits{bits_of_result(x)});
    function(result.raw(), x.raw(), MPFR_RNDN);
    return result;
  }

  static Mp result(MpfrBinary operation, const Mp& a, const Mp& b) {
    Mp result(Mp::Bits{std::max(bits_of_result(a), mpfr_get_prec(b.raw()))});
    operation(result.raw(), a.raw(), b.raw(), MPFR_RNDN);
    return result;
  }
};

WorkingPrecision::WorkingPrecision(int digits) : outer_(WorkingPrecision::digits()) {
  free_caches_with_thread();
  working_bits = bits_for(digits);
}

WorkingPrecision::~WorkingPrecision() { working_bits = bits_for(outer_); }

int WorkingPrecision::digits() { return digits_in(working_bits); }

Mp::Mp(Bits bits) { mpfr_init2(value_, bits.count); }
Mp::Mp() : Mp(Bits{working_bits}) { mpfr_set_zero(value_, 1); }
Mp::Mp(int number) : Mp(long{number}) {}
Mp::Mp(unsigned number) : Mp(static_cast<unsigned long>(number)) {}
Mp::Mp(long number) : Mp(Bits{working_bits}) { mpfr_set_si(value_, number, MPFR_RNDN); }
Mp::Mp(unsigned long number) : Mp(Bits{working_bits}) { mpfr_set_ui(value_, number, MPFR_RNDN); }
Mp::Mp(double number) : Mp(Bits{working_bits}) { mpfr_set_d(value_, number, MPFR_RNDN); }

Mp::Mp(const std::string& text) : Mp(Bits{working_bits}) {
  if (mpfr_set_str(value_, text.c_str(), 10, MPFR_RNDN) != 0) {
    throw std::invalid_argument("not a number: " + text);
  }
}

Mp::Mp(const Mp& other) : Mp(Bits{mpfr_get_prec(other.value_)}) {
  if (other.value_->_mpfr_d != nullptr) mpfr_set(value_, other.value_, MPFR_RNDN);
}

Mp::Mp(Mp&& other) noexcept : value_{*other.value_} { other.value_->_mpfr_d = nullptr; }

Mp& Mp::operator=(const Mp& other) {
  if (this == &other) return *this;
  if (value_->_mpfr_d == nullptr || other.value_->_mpfr_d == nullptr ||
      mpfr_get_prec(value_) != mpfr_get_prec(other.value_)) {
    return *this = Mp(other);
  }
  mpfr_set(value_, other.value_, MPFR_RNDN);
  return *this;
}

Mp& Mp::operator=(Mp&& other) noexcept {
  std::swap(*value_, *other.value_);
  return *this;
}

Mp::~Mp() {
  if (value_->_mpfr_d != nullptr) mpfr_clear(value_);
}

int Mp::precision() const { return digits_in(mpfr_get_prec(value_)); }

Mp::operator double() const { return mpfr_get_d(value_, MPFR_RNDN); }

Mp& Mp::operator+=(const Mp& x) { return in_place(mpfr_add, *this, x); }
Mp& Mp::operator-=(const Mp& x) { return in_place(mpfr_sub, *this, x); }
Mp& Mp::operator*=(const Mp& x) { return in_place(mpfr_mul, *this, x); }
Mp& Mp::operator/=(const Mp& x) { return in_place(mpfr_div, *this, x); }

Mp operator+(const Mp& a, const Mp& b) { return MpfrAccess::result(mpfr_add, a, b); }
Mp operator-(const Mp& a, const Mp& b) { return MpfrAccess::result(mpfr_sub, a, b); }
Mp operator*(const Mp& a, const Mp& b) { return MpfrAccess::result(mpfr_mul, a, b); }
Mp operator/(const Mp& a, const Mp& b) { return MpfrAccess::result(mpfr_div, a, b); }

Mp operator+(Mp&& a, const Mp& b) { return std::move(a += b); }
Mp operator-(Mp&& a, const Mp& b) { return std::move(a -= b); }
Mp operator*(Mp&& a, const Mp& b) { return std::move(a *= b); }
Mp operator/(Mp&& a, const Mp& b) { return std::move(a /= b); }

Mp operator-(Mp x) {
  mpfr_neg(x.value_, x.value_, MPFR_RNDN);
  return x;
}

Mp Mp::updated(int (*operation)(mpfr_ptr, mpfr_srcptr, double, mpfr_rnd_t), double right) {
  widen(*this, working_bits);
  operation(value_, value_, right, MPFR_RNDN);
  return std::move(*this);
}

Mp Mp::updated(int (*operation)(mpfr_ptr, double, mpfr_srcptr, mpfr_rnd_t), double left) {
  widen(*this, working_bits);
  operation(value_, left, value_, MPFR_RNDN);
  return std::move(*this);
}

std::partial_ordering operator<=>(const Mp& a, const Mp& b) {
  if (mpfr_nan_p(a.value_) || mpfr_nan_p(b.value_)) return std::partial_ordering::unordered;
  return mpfr_cmp(a.value_, b.value_) <=> 0;
}

std::partial_ordering Mp::compared(double x) const {
  if (mpfr_nan_p(value_) || std::isnan(x)) return std::partial_ordering::unordered;
  return (x == 0 ? mpfr_sgn(value_) : mpfr_cmp_d(value_, x)) <=> 0;
}

Mp abs(Mp x) {
  widen(x, working_bits);
  mpfr_abs(x.value_, x.value_, MPFR_RNDN);
  return x;
}

Mp floor(const Mp& x) { return MpfrAccess::result(mpfr_rint_floor, x); }
Mp ceil(const Mp& x) { return MpfrAccess::result(mpfr_rint_ceil, x); }
Mp round(const Mp& x) { return MpfrAccess::result(mpfr_rint_round, x); }
Mp sqrt(const Mp& x) { return MpfrAccess::result(mpfr_sqrt, x); }
Mp exp(const Mp& x) { return MpfrAccess::result(mpfr_exp, x); }
Mp log(const Mp& x) { return MpfrAccess::result(mpfr_log, x); }
Mp log10(const Mp& x) { return MpfrAccess::result(mpfr_log10, x); }
Mp sin(const Mp& x) { return MpfrAccess::result(mpfr_sin, x); }
Mp cos(const Mp& x) { return MpfrAccess::result(mpfr_cos, x); }
Mp atan(const Mp& x) { return MpfrAccess::result(mpfr_atan, x); }
Mp tgamma(const Mp& x) { return MpfrAccess::result(mpfr_gamma, x); }
Mp atan2(const Mp& y, const Mp& x) { return MpfrAccess::result(mpfr_atan2, y, x); }
Mp pow(const Mp& base, const Mp& exponent) { return MpfrAccess::result(mpfr_pow, base, exponent); }

}  // namespace helicheck
