#pragma once

#include "base/ball/ball.h"
#include "model/model.h"
#include "numeric/real.h"

namespace helicheck {

/// The sum of 1/(p^2 - m^2 + i0) over a KK tower: D/i of [Gleisberg:2003] section 3.1.1.
template <Real R>
class Tower {
 public:
  /// Reads the parameters at the working precision.
  Tower(TowerSum sum, const Parameters& parameters);

  Complex<R> operator()(const R& p2) const;

 private:
  TowerSum sum_;
  int n_;
  R ms2_;
  /// 1/(M_S^4 G_N), or the whole sum where that is a constant.
  R strength_;
};

/// The same sum in balls. It is unbounded if `p2` holds a singular point.
class EnclosedTower {
 public:
  EnclosedTower(TowerSum sum, const Parameters& parameters);

  Complex<Ball> operator()(const Ball& p2) const;

 private:
  TowerSum sum_;
  int n_;
  Ball ms2_;
  Ball strength_;
};

}  // namespace helicheck
