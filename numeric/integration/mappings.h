#pragma once

#include <array>

#include "numeric/integration/phase_space.h"

namespace helicheck {

/// Maps (0, 1) onto the range of a variable with a density that follows its pole: Breit-Wigner for
/// a resonance inside the range, 1/distance for a pole below it, else flat.
class PoleMapping {
 public:
  /// `floor` is the smallest |q^2 - m^2| that is worth resolving.
  PoleMapping(const Variable<double>& variable, const Pole* pole, double floor);

  struct Inverse {
    double fraction;
    double density;
  };

  /// The distance from the lower end.
  double operator()(double fraction) const;
  Inverse inverse(double below) const;

 private:
  enum class Shape : std::uint8_t { flat, logarithmic, resonant };
  Shape shape_ = Shape::flat;
  double length_;
  double position_ = 0;
  double scale_ = 0;
  double start_ = 0;
  double span_ = 0;
};

/// The adaptive map of (0, 1) onto itself of the VEGAS algorithm.
class Grid {
 public:
  static constexpr int bins = 64;
  /// For each bin, the sum of the squared weights of the points that fell into it.
  using Tally = std::array<double, bins>;

  Grid();

  double operator()(double uniform) const;
  double density(double x) const;

  void adapt(const Tally& tally);

 private:
  std::array<double, bins + 1> edges_{};
};

}  // namespace helicheck
