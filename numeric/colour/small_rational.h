#pragma once

#include <cstdint>
#include <memory>

#include "base/rational.h"

namespace helicheck {

/// An exact rational number that is quick while it is small, as nearly all those of colour are.
/// One that does not fit in 32 bits is kept as a Rational.
class SmallRational {
 public:
  SmallRational(int number = 0) : numerator_(number) {}
  explicit SmallRational(const Rational& number);

  Rational rational() const;
  bool is_zero() const { return numerator_ == 0 && !large_; }

  friend SmallRational operator+(const SmallRational& a, const SmallRational& b) {
    if (a.large_ || b.large_) return SmallRational(a.rational() + b.rational());
    if (a.denominator_ == b.denominator_) return reduced(a.top() + b.top(), a.bottom());
    return reduced(a.top() * b.bottom() + b.top() * a.bottom(), a.bottom() * b.bottom());
  }
  friend SmallRational operator*(const SmallRational& a, const SmallRational& b) {
    if (a.large_ || b.large_) return SmallRational(a.rational() * b.rational());
    return reduced(a.top() * b.top(), a.bottom() * b.bottom());
  }
  friend SmallRational operator/(const SmallRational& a, const SmallRational& b);
  friend SmallRational operator-(const SmallRational& a) { return a * -1; }
  SmallRational& operator+=(const SmallRational& other) { return *this = *this + other; }
  friend bool operator==(const SmallRational& a, const SmallRational& b) {
    return (a + -b).is_zero();
  }

 private:
  /// `bottom` is positive.
  static SmallRational reduced(std::int64_t top, std::int64_t bottom) {
    const auto whole = static_cast<int>(top);
    return bottom == 1 && whole == top ? SmallRational(whole) : cancelled(top, bottom);
  }
  static SmallRational cancelled(std::int64_t top, std::int64_t bottom);

  std::int64_t top() const { return numerator_; }
  std::int64_t bottom() const { return denominator_; }

  std::int32_t numerator_ = 0;
  std::int32_t denominator_ = 1;
  /// If it is set, it is the number.
  std::shared_ptr<const Rational> large_;
};

}  // namespace helicheck
