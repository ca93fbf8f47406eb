#pragma once

#include <map>

#include "numeric/currents/waves.h"

namespace helicheck {

/// An amputated current while its terms come in. They are collected by the vectors and spinors
/// that carry the open indices, so that each of those is multiplied out only once.
class Source {
 public:
  static constexpr int none = -1;

  /// Scalar: {none, none}. Vector: {a, none}. Spinor: {spinor, a} for a-slash on the spinor, or
  /// {spinor, none}. Spin 2: {a, b} for (a b + b a)/2, or {none, none} for the metric.
  using Carrier = std::pair<int, int>;

  ComplexSum& coefficient(Carrier carrier) { return coefficients_[carrier]; }

  /// Empties the source. `particle` is what its line brings to the next vertex.
  Components take(const WaveStore& store, const Particle& particle);

 private:
  std::map<Carrier, ComplexSum> coefficients_;
};

}  // namespace helicheck
