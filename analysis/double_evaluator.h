#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// |M|^2 at the user's own points, in any frame: in double, by currents, through the SIMD lanes.
/// Each point is tested and moved on shell as Kinematics::nearest does it. Its value does not
/// depend on the other points. Set it up once; threads may share it.
class DoubleEvaluator {
 public:
  DoubleEvaluator(const Model& model, const Process& process);

  struct Extremes {
    double move = 0;
    double sqrts = 0;
  };

  /// `momenta` is an array (points, legs, 4) of E px py pz, and `values` gets one number a point. A
  /// point that is plainly off is an InputError, and a pole a PoleError. Their messages count the
  /// points from `first` + 1. Gives the largest move and the highest energy.
  Extremes me2(std::span<const double> momenta, std::span<double> values,
               std::size_t first = 0) const;

  struct Result {
    double me2 = 0;
    /// As ProjectedPoint::move, but 0 where rounding explains it.
    double move = 0;
  };

  /// The same for the legs of one point after another, which are moved on shell in place.
  void evaluate(std::span<FourVector<double>> momenta, std::span<Result> results,
                const std::function<std::string(std::size_t)>& place) const;

  /// Records the tape that a point in this frame needs, so that forked workers need not each do so.
  void prepare_for(std::span<const FourVector<double>> point) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Says that a result in double is infinite or not a number.
[[noreturn]] void throw_not_finite(const std::string& place);

}  // namespace helicheck
