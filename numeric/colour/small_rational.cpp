#include "numeric/colour/small_rational.h"

#include <numeric>
#include <utility>

namespace helicheck {

SmallRational::SmallRational(const Rational& number) {
  if (number.get_num().fits_sint_p() && number.get_den().fits_sint_p()) {
    numerator_ = static_cast<std::int32_t>(number.get_num().get_si());
    denominator_ = static_cast<std::int32_t>(number.get_den().get_si());
  } else {
    large_ = std::make_shared<const Rational>(number);
  }
}

Rational SmallRational::rational() const { return large_ ? *large_ : Rational(top(), bottom()); }

SmallRational SmallRational::cancelled(std::int64_t top, std::int64_t bottom) {
  if (const std::int64_t common = std::gcd(top, bottom); common != 1) {
    top /= common;
    bottom /= common;
  }
  if (!std::in_range<std::int32_t>(top) || !std::in_range<std::int32_t>(bottom))
    return SmallRational(Rational(top, bottom));
  SmallRational result(static_cast<int>(top));
  result.denominator_ = static_cast<std::int32_t>(bottom);
  return result;
}

SmallRational operator/(const SmallRational& a, const SmallRational& b) {
  if (a.large_ || b.large_) return SmallRational(a.rational() / b.rational());
  const int sign = b.top() < 0 ? -1 : 1;
  return SmallRational::reduced(sign * a.top() * b.bottom(), sign * b.top() * a.bottom());
}

}  // namespace helicheck
