#include "numeric/tower.h"

#include <algorithm>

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

/// The integral of y^(n-1)/(r - y^2 + i0) over 0 < y < 1, with r = p^2/M_S^2 and rest = 1 - r,
/// neither of them zero. It is elementary for n = 1 and 2, and I(n + 2) = r I(n) - 1/n.
template <class R>
Complex<R> closed_form_integral(int n, const R& r, const R& rest, bool timelike,
                                bool below_cutoff) {
  const R absorptive = timelike && below_cutoff ? R(-2) * atan(R(1)) : R(0);
  const R root = sqrt(abs(r));
  Complex<R> integral;
  if (n % 2 == 0) {
    integral = {log(abs(r / rest)) / R(2), absorptive};
  } else if (!timelike) {
    integral = -atan(R(1) / root) / root;
  } else {
    integral = {log((R(1) + root) * (R(1) + root) / abs(rest)) / R(2) / root, absorptive / root};
  }
  for (int lower = 2 - n % 2; lower < n; lower += 2) integral = r * integral - R(1) / R(lower);
  return integral;
}

template <Real R>
Complex<R> tower_integral(int n, const R& r, const R& rest) {
  if (abs(r) > R(1.5)) return far_series(n, r);
  if (r == R(0) && n > 2) return R(-1) / R(n - 2);
  if (r == R(0) || rest == R(0)) return R(std::numeric_limits<double>::infinity());
  return closed_form_integral(n, r, rest, r > R(0), rest > R(0));
}

Complex<Ball> enclosed_tower_integral(int n, const Ball& r) {
  const Ball rest = 1 - r;
  if (r.sign().value_or(0) == 0 && n > 2 && (1 - 4 * abs(r)).sign() == 1) {
    // For |r| < 1/4 the closed forms show that |r I(n - 2)| is below 3 sqrt|r|.
    const Ball error = 3 * sqrt(abs(r));
    return {(Ball(-1) / (n - 2)).widened(error), Ball().widened(error)};
  }
  if (r.contains_zero() || rest.contains_zero()) return {Ball::unbounded(), Ball::unbounded()};
  if ((abs(r) - 2).sign() != 1)
    return closed_form_integral(n, r, rest, r.sign() == 1, rest.sign() == 1);
  // Far above the cutoff the closed form cancels through n/2 powers of r.
  const double lost = (n + 2) * std::clamp(r.magnitude(), 0.0, 1e4) / 2;
  const WorkingPrecision precision(WorkingPrecision::digits() + static_cast<int>(lost));
  // So it gets the midpoint alone. For |r| > 2 the slope of the integral is below 4/r^2.
  const Ball centre = r.centre();
  const Ball integral =
      closed_form_integral(n, centre, 1 - centre, r.sign() == 1, r.sign() != 1).re;
  return integral.widened(4 * (r - centre) / r / r);
}

int extra_dimensions(const Parameters& parameters) {
  return static_cast<int>(parameters.at("n").value.integer().value());
}

struct TowerScales {
  ExactReal ms2;
  ExactReal strength;
};

TowerScales tower_scales(TowerSum sum, const Parameters& parameters) {
  Values values(parameters);
  const auto power = [&](const char* name, int n) {
    return values.exact(pow(Expr::symbol(name), n)).re;
  };
  const ExactReal newton = 1 / (8 * ExactReal::pi() * power("mpl", 2));
  const ExactReal sign = power("sign", 1);
  return {power("ms", 2), sum == TowerSum::grw ? -sign / (2 * power("lambda_t", 4) * newton)
                          : sum == TowerSum::hewett
                              ? -sign / (ExactReal::pi() * power("m_hewett", 4) * newton)
                              : 1 / (power("ms", 4) * newton)};
}

}  // namespace

template <Real R>
Tower<R>::Tower(TowerSum sum, const Parameters& parameters)
    : sum_(sum), n_(extra_dimensions(parameters)) {
  const TowerScales scales = tower_scales(sum, parameters);
  Encloser encloser;
  ms2_ = rounded<R>(encloser.rounded(scales.ms2));
  strength_ = rounded<R>(encloser.rounded(scales.strength));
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

EnclosedTower::EnclosedTower(TowerSum sum, const Parameters& parameters)
    : sum_(sum), n_(extra_dimensions(parameters)) {
  const TowerScales scales = tower_scales(sum, parameters);
  Encloser encloser;
  ms2_ = encloser.ball(scales.ms2);
  strength_ = encloser.ball(scales.strength);
}

Complex<Ball> EnclosedTower::operator()(const Ball& p2) const {
  switch (sum_) {
    case TowerSum::exact:
      return strength_ * enclosed_tower_integral(n_, p2 / ms2_);
    case TowerSum::leading:
      return n_ > 2 ? -strength_ / (n_ - 2) : strength_ * log(abs(p2) / ms2_) / 2;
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
