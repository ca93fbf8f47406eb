#include "numeric/tower.h"

#include "model/values.h"

namespace helicheck {
namespace {

using std::abs, std::atan, std::log, std::sqrt;

/// The tower integral below in powers of 1/r, where its closed form would cancel.
template <Real R>
R far_series(int n, const R& r) {
  const R small = epsilon<R>() / R(4 * n);
  R sum(0);
  R power(1);
  for (int k = 0; abs(power) > small; ++k) {
    sum += power / R(n + 2 * k);
    power /= r;
  }
  return sum / r;
}

/// The integral of y^(n-1)/(r - y^2 + i0) over 0 < y < 1, with r = p^2/M_S^2 and rest = 1 - r.
template <Real R>
Complex<R> tower_integral(int n, const R& r, const R& rest) {
  if (abs(r) > R(1.5)) return far_series(n, r);
  if (r == R(0) && n > 2) return R(-1) / R(n - 2);
  if (r == R(0) || rest == R(0)) return R(std::numeric_limits<double>::infinity());
  const R absorptive = r > R(0) && rest > R(0) ? R(-2) * atan(R(1)) : R(0);
  const R root = sqrt(abs(r));
  Complex<R> integral;
  if (n % 2 == 0) {
    integral = {log(abs(r / rest)) / R(2), absorptive};
  } else if (r < R(0)) {
    integral = -atan(R(1) / root) / root;
  } else {
    integral = Complex<R>(log((R(1) + root) * (R(1) + root) / abs(rest)) / R(2), absorptive) / root;
  }
  for (int lower = 2 - n % 2; lower < n; lower += 2) integral = r * integral - R(1) / R(lower);
  return integral;
}

}  // namespace

template <Real R>
Tower<R>::Tower(TowerSum sum, const Parameters& parameters)
    : sum_(sum), n_(static_cast<int>(parameters.at("n").value.integer().value())) {
  Values values(parameters);
  const auto squared = [](const Mp& x) { return x * x; };
  const auto fourth_power = [&](const char* name) { return squared(squared(values.named(name))); };
  const Mp newton = 1 / (8 * mp_pi() * squared(values.named("mpl")));
  const Mp sign = values.named("sign");
  ms2_ = rounded<R>(squared(values.named("ms")));
  strength_ =
      rounded<R>(sum == TowerSum::grw      ? -sign / (2 * fourth_power("lambda_t") * newton)
                 : sum == TowerSum::hewett ? -sign / (mp_pi() * fourth_power("m_hewett") * newton)
                                           : 1 / (fourth_power("ms") * newton));
}

template <Real R>
Complex<R> Tower<R>::operator()(const R& p2) const {
  if (!(abs(p2) < R(std::numeric_limits<double>::infinity()))) return p2;
  switch (sum_) {
    case TowerSum::exact:
      return strength_ * tower_integral<R>(n_, p2 / ms2_, (ms2_ - p2) / ms2_);
    case TowerSum::leading:
      if (n_ > 2) return -strength_ / R(n_ - 2);
      return p2 == R(0) ? R(std::numeric_limits<double>::infinity())
                        : strength_ * log(abs(p2) / ms2_) / R(2);
    case TowerSum::grw:
    case TowerSum::hewett:
      break;
  }
  return strength_;
}

#define INSTANTIATE(R) template class Tower<R>;
HELICHECK_FOR_EACH_REAL(INSTANTIATE)
#undef INSTANTIATE

}  // namespace helicheck
