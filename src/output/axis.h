#pragma once

#include <string>
#include <vector>

namespace helicheck {

/// The scale of one side of a plot.
class Axis {
 public:
  struct Tick {
    double value;
    /// SVG markup; empty for a minor tick.
    std::string label;
  };

  /// Covers the finite values, and if it is logarithmic the positive ones, with a relative
  /// `margin`. `start` and `end` are the positions of its low and high end.
  Axis(const std::vector<double>& values, bool logarithmic, double margin, double start,
       double end);

  bool shows(double value) const;
  /// Clamped to the ends.
  double position(double value) const;
  /// About `wanted` of them have labels.
  std::vector<Tick> ticks(int wanted) const;

 private:
  double scaled(double value) const;
  std::vector<Tick> decade_ticks(int wanted) const;

  bool logarithmic_;
  double low_;
  double high_;
  double start_;
  double end_;
};

}  // namespace helicheck
