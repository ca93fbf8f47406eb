#pragma once

#include <array>
#include <optional>

#include "base/multiprecision.h"

namespace helicheck {

/// A real number that is known to lie within a radius of a midpoint. Each operation rounds to the
/// working precision and adds its error to the radius, so the result encloses the true value. The
/// arithmetic is Arb's, whose headers and macros stay in ball.cpp.
class Ball {
 public:
  Ball();
  Ball(int number);
  explicit Ball(double number);
  explicit Ball(const Mp& number);
  explicit Ball(const Rational& number);
  Ball(const Ball& other);
  Ball(Ball&& other) noexcept;
  Ball& operator=(const Ball& other);
  Ball& operator=(Ball&& other) noexcept;
  ~Ball();

  static Ball pi();
  /// What a division by a ball around zero gives: it could be anything.
  static Ball unbounded();

  bool is_finite() const;
  bool contains_zero() const;
  bool overlaps(const Ball& other) const;
  /// -1, 0 or 1, if all its numbers have that sign.
  std::optional<int> sign() const;
  /// log10 of midpoint over radius, rounded down. It is negative around zero, and huge if exact.
  long correct_digits() const;
  /// About log10 of the largest size in it.
  double magnitude() const;

  /// At the working precision. Beyond the range of Mp it is zero or infinite.
  Mp midpoint() const;
  /// Rounded outwards to the working precision.
  Mp lower() const;
  Mp upper() const;
  /// The midpoint alone, as an exact ball.
  Ball centre() const;
  /// With the radius grown by the largest size in `error`.
  Ball widened(const Ball& error) const;

  Ball& operator+=(const Ball& x);
  Ball& operator-=(const Ball& x);
  Ball& operator*=(const Ball& x);
  Ball& operator/=(const Ball& x);
  friend Ball operator+(Ball a, const Ball& b) { return std::move(a += b); }
  friend Ball operator-(Ball a, const Ball& b) { return std::move(a -= b); }
  friend Ball operator*(Ball a, const Ball& b) { return std::move(a *= b); }
  friend Ball operator/(Ball a, const Ball& b) { return std::move(a /= b); }
  friend Ball operator-(const Ball& x);

  /// In place, for inner loops: they allocate nothing.
  void swap(Ball& other) noexcept;
  void set_zero();
  void set_product(const Ball& a, const Ball& b);
  void add_product(const Ball& a, const Ball& b);
  void subtract_product(const Ball& a, const Ball& b);

  /// The root of max(x, 0).
  friend Ball sqrt(const Ball& x);
  friend Ball abs(const Ball& x);
  friend Ball exp(const Ball& x);
  friend Ball log(const Ball& x);
  friend Ball sin(const Ball& x);
  friend Ball cos(const Ball& x);
  friend Ball atan(const Ball& x);
  friend Ball tgamma(const Ball& x);
  friend Ball min(const Ball& a, const Ball& b);
  friend Ball max(const Ball& a, const Ball& b);

 private:
  friend struct ArbAccess;
  /// Room for an arb_struct.
  alignas(8) std::array<unsigned char, 48> arb_;
};

}  // namespace helicheck
