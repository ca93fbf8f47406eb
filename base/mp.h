#pragma once

#include <mpfr.h>

#include <compare>
#include <concepts>
#include <string>

namespace helicheck {

/// Sets the working precision of this thread, in decimal digits, for a scope.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(int digits);
  ~WorkingPrecision();
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;

  static int digits();

 private:
  int outer_;
};

/// The operands that MPFR takes as they are, with no allocation and no rounding.
template <class T>
concept ExactInDouble = std::same_as<T, int> || std::same_as<T, double>;

/// A real of any precision: MPFR's, rounded to nearest. A new one has the working precision, and a
/// copy that of its source. A result has the largest of the working precision and its operands'.
///
/// Nearly every file uses it, so its operations are kept out of line.
class Mp {
 public:
  Mp();
  Mp(int number);
  Mp(unsigned number);
  Mp(long number);
  Mp(unsigned long number);
  Mp(double number);
  /// Decimal text; std::invalid_argument for any other.
  explicit Mp(const std::string& text);
  Mp(const Mp& other);
  Mp(Mp&& other) noexcept;
  Mp& operator=(const Mp& other);
  Mp& operator=(Mp&& other) noexcept;
  ~Mp();

  /// In decimal digits.
  int precision() const;
  mpfr_ptr raw() { return value_; }
  mpfr_srcptr raw() const { return value_; }
  explicit operator double() const;

  Mp& operator+=(const Mp& x);
  Mp& operator-=(const Mp& x);
  Mp& operator*=(const Mp& x);
  Mp& operator/=(const Mp& x);
  friend Mp operator-(Mp x);
  friend Mp operator+(const Mp& a, const Mp& b);
  friend Mp operator-(const Mp& a, const Mp& b);
  friend Mp operator*(const Mp& a, const Mp& b);
  friend Mp operator/(const Mp& a, const Mp& b);
  /// These reuse the storage of a temporary.
  friend Mp operator+(Mp&& a, const Mp& b);
  friend Mp operator-(Mp&& a, const Mp& b);
  friend Mp operator*(Mp&& a, const Mp& b);
  friend Mp operator/(Mp&& a, const Mp& b);

  friend Mp operator+(Mp a, ExactInDouble auto b) { return a.updated(mpfr_add_d, b); }
  friend Mp operator-(Mp a, ExactInDouble auto b) { return a.updated(mpfr_sub_d, b); }
  friend Mp operator*(Mp a, ExactInDouble auto b) { return a.updated(mpfr_mul_d, b); }
  friend Mp operator/(Mp a, ExactInDouble auto b) { return a.updated(mpfr_div_d, b); }
  friend Mp operator+(ExactInDouble auto a, Mp b) { return b.updated(mpfr_add_d, a); }
  friend Mp operator-(ExactInDouble auto a, Mp b) { return b.updated(mpfr_d_sub, a); }
  friend Mp operator*(ExactInDouble auto a, Mp b) { return b.updated(mpfr_mul_d, a); }
  friend Mp operator/(ExactInDouble auto a, Mp b) { return b.updated(mpfr_d_div, a); }

  /// As for double, NaN is unordered.
  friend std::partial_ordering operator<=>(const Mp& a, const Mp& b);
  friend std::partial_ordering operator<=>(const Mp& a, ExactInDouble auto b) {
    return a.compared(b);
  }
  friend bool operator==(const Mp& a, const Mp& b) { return std::is_eq(a <=> b); }
  friend bool operator==(const Mp& a, ExactInDouble auto b) { return std::is_eq(a.compared(b)); }

  friend Mp abs(Mp x);
  friend Mp floor(const Mp& x);
  friend Mp ceil(const Mp& x);
  friend Mp round(const Mp& x);
  friend Mp sqrt(const Mp& x);
  friend Mp exp(const Mp& x);
  friend Mp log(const Mp& x);
  friend Mp log10(const Mp& x);
  friend Mp sin(const Mp& x);
  friend Mp cos(const Mp& x);
  friend Mp atan(const Mp& x);
  friend Mp tgamma(const Mp& x);
  friend Mp atan2(const Mp& y, const Mp& x);
  friend Mp pow(const Mp& base, const Mp& exponent);

 private:
  friend struct MpfrAccess;
  struct Bits {
    mpfr_prec_t count;
  };
  /// With no value yet.
  explicit Mp(Bits bits);

  /// Applies `operation` in place, and gives this number away.
  Mp updated(int (*operation)(mpfr_ptr, mpfr_srcptr, double, mpfr_rnd_t), double right);
  Mp updated(int (*operation)(mpfr_ptr, double, mpfr_srcptr, mpfr_rnd_t), double left);
  std::partial_ordering compared(double x) const;

  /// Its limbs are null once it has been moved from.
  mpfr_t value_;
};

}  // namespace helicheck
