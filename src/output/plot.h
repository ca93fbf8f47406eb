#pragma once

#include <string>
#include <vector>

namespace helicheck {

struct PlotPoint {
  /// The edges of a bin; equal for a point of a line.
  double low;
  double high;
  double y;
  double error = 0;
};

struct Curve {
  std::string label;
  std::vector<PlotPoint> points;
  /// Drawn in black, and the denominator of the ratios.
  bool is_baseline = false;
  /// Curves of one colour differ in their dashes, and the other way round. By default each curve
  /// has a colour of its own.
  int colour = -1;
  int dashes = 0;
};

struct Chart {
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves;
  bool log_x = false;
  /// Else the scale is logarithmic where the values span more than a factor of 30.
  bool linear_y = false;
  /// Adds a panel of the ratios to the baseline, if there is one.
  bool with_ratios = true;
};

struct Figure {
  std::string title;
  std::string subtitle;
  /// One below the other.
  std::vector<Chart> charts;
};

std::string to_svg(const Figure& figure);

/// Refuses a name that does not end in .svg or cannot be written, before any work is done.
void require_plot_file(const std::string& path);
void write_plot(const std::string& path, const Figure& figure);

}  // namespace helicheck
