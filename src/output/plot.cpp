#include "src/output/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "base/text_file.h"
#include "base/xml_text.h"
#include "src/output/axis.h"
#include "src/output/file.h"

namespace helicheck {
namespace {

constexpr double page_width = 800;
constexpr double left = 110;
constexpr double right = 770;
constexpr double main_height = 340;
constexpr double ratio_height = 120;
constexpr double line_height = 24;
/// The mean width of a character of the running text.
constexpr double letter_width = 8.6;

/// Colours that readers with any common colour blindness can tell apart.
constexpr std::array palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"};
constexpr std::array dash_patterns{"none", "9 5", "2 4", "12 4 2 4"};

std::string stroke_of(const Curve& curve) {
  const char* colour = curve.is_baseline ? "#000000" : palette[curve.colour % palette.size()];
  const std::size_t pattern =
      curve.dashes + (curve.is_baseline ? 0 : curve.colour / palette.size());
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="2.2" stroke-dasharray="{}")", colour,
                     dash_patterns[pattern % dash_patterns.size()]);
}

std::vector<Curve> ratios_to(const Curve& baseline, std::vector<Curve> curves) {
  for (Curve& curve : curves) {
    curve.points.resize(std::min(curve.points.size(), baseline.points.size()));
    for (std::size_t i = 0; i < curve.points.size(); ++i) {
      curve.points[i].y /= baseline.points[i].y;
      curve.points[i].error /= baseline.points[i].y;
    }
  }
  return curves;
}

std::vector<double> heights_of(const std::vector<Curve>& curves) {
  std::vector<double> heights;
  for (const Curve& curve : curves) {
    for (const PlotPoint& point : curve.points)
      heights.insert(heights.end(), {point.y, point.y + point.error});
  }
  return heights;
}

bool spans_decades(std::vector<double> values) {
  std::erase_if(values, [](double value) { return !(value > 0) || !std::isfinite(value); });
  return !values.empty() && std::ranges::max(values) > 30 * std::ranges::min(values);
}

class Page {
 public:
  explicit Page(const Figure& figure) {
    y_ = 36;
    text(left, y_, xml_escaped(figure.title), R"(font-size="22")");
    std::string line;
    for (const std::string_view piece : words(figure.subtitle, ";")) {
      if (!line.empty() &&
          static_cast<double>(line.size() + piece.size()) * letter_width * 0.9 > right - left)
        subtitle(std::exchange(line, ""));
      line.append(line.empty() ? "" : "; ").append(trimmed(piece));
    }
    if (!line.empty()) subtitle(line);
    for (const Chart& chart : figure.charts) add(chart);
  }

  std::string svg() const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
        R"(font-family="Helvetica, Arial, sans-serif" font-size="16">)"
        "\n<rect width=\"{0}\" height=\"{1}\" fill=\"#ffffff\"/>\n{2}</svg>\n",
        page_width, y_ + 16, body_);
  }

 private:
  void text(double x, double y, const std::string& markup, const std::string& style = "") {
    body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style, markup);
  }
  void path(const std::string& outline, const std::string& style) {
    if (!outline.empty()) body_ += fmt::format("<path d=\"{}\" {}/>\n", outline, style);
  }
  void subtitle(const std::string& line) {
    text(left, y_ += line_height, xml_escaped(line), R"(font-size="14" fill="#444444")");
  }

  /// Above the frame, where it can hide no curve.
  void legend(const std::vector<Curve>& curves) {
    double x = right;
    for (const Curve& curve : curves) {
      const double width = 56 + letter_width * static_cast<double>(curve.label.size());
      if (x + width > right + 20) std::tie(x, y_) = std::pair(left, y_ + line_height);
      path(fmt::format("M{:.1f} {:.1f}h32", x, y_ - 5), stroke_of(curve));
      text(x + 38, y_, xml_escaped(curve.label));
      x += width;
    }
  }

  void draw(const Curve& curve, const Axis& x, const Axis& y) {
    std::string line;
    std::string marks;
    bool joined_on = false;
    for (const PlotPoint& point : curve.points) {
      const bool is_bin = point.low != point.high;
      // An empty bin drops to the floor of a logarithmic axis; a line just stops.
      if (!y.shows(point.y) && !(is_bin && point.y == 0)) {
        joined_on = false;
        continue;
      }
      const double height = y.position(point.y);
      const double middle = (x.position(point.low) + x.position(point.high)) / 2;
      line += fmt::format("{}{:.1f} {:.1f}", std::exchange(joined_on, true) ? 'L' : 'M',
                          x.position(point.low), height);
      if (is_bin) line += fmt::format("H{:.1f}", x.position(point.high));
      if (!is_bin && curve.points.size() <= 30)
        marks += fmt::format("M{:.1f} {:.1f}a2 2 0 1 0 0.1 0", middle, height - 2);
      const double top = y.position(point.y + point.error);
      if (height - top > 1)
        marks +=
            fmt::format("M{:.1f} {:.1f}V{:.1f}", middle, top, y.position(point.y - point.error));
    }
    path(line, stroke_of(curve));
    path(marks,
         stroke_of({"", {}, curve.is_baseline, curve.colour % static_cast<int>(palette.size())}));
  }

  void panel(const std::vector<Curve>& curves, const Axis& x, const Axis& y, double height,
             const std::string& label) {
    std::string grid;
    std::string frame = fmt::format("M{0} {1}H{2}v{3}H{0}z", left, y_, right, height);
    for (const Axis::Tick& tick : x.ticks(6)) {
      frame += fmt::format("M{0:.1f} {1}v{2}M{0:.1f} {3}v-{2}", x.position(tick.value), y_,
                           tick.label.empty() ? 4 : 8, y_ + height);
    }
    for (const Axis::Tick& tick : y.ticks(height < main_height ? 3 : 6)) {
      const double at = y.position(tick.value);
      frame += fmt::format("M{0} {1:.1f}h{2}M{3} {1:.1f}h-{2}", left, at,
                           tick.label.empty() ? 4 : 8, right);
      if (tick.label.empty()) continue;
      grid += fmt::format("M{} {:.1f}H{}", left, at, right);
      text(left - 8, at + 5, tick.label, R"(text-anchor="end")");
    }
    path(grid, R"(stroke="#e4e4e4")");
    for (const Curve& curve : curves) draw(curve, x, y);
    path(frame, R"(fill="none" stroke="#000000")");
    text(
        0, 0, xml_escaped(label),
        fmt::format(
            R"svg(font-size="18" text-anchor="middle" transform="translate(28 {:.1f}) rotate(-90)")svg",
            y_ + height / 2));
    y_ += height;
  }

  void add(Chart chart) {
    std::vector<double> places;
    int colours = 0;
    for (Curve& curve : chart.curves) {
      if (curve.colour < 0) curve.colour = curve.is_baseline ? 0 : colours++;
      for (const PlotPoint& point : curve.points)
        places.insert(places.end(), {point.low, point.high});
    }
    y_ += 6;
    legend(chart.curves);
    y_ += 14;
    const Axis x(places, chart.log_x, 0, left, right);
    std::vector<double> heights = heights_of(chart.curves);
    const bool logarithmic = !chart.linear_y && spans_decades(heights);
    heights.push_back(0);
    panel(chart.curves, x, Axis(heights, logarithmic, 0.06, y_ + main_height, y_), main_height,
          chart.y_label);

    const auto baseline = std::ranges::find_if(chart.curves, &Curve::is_baseline);
    if (chart.with_ratios && baseline != chart.curves.end()) {
      const std::vector<Curve> ratios = ratios_to(*baseline, chart.curves);
      heights = heights_of(ratios);
      y_ += 14;
      panel(ratios, x, Axis(heights, spans_decades(heights), 0.15, y_ + ratio_height, y_),
            ratio_height, "ratio");
    }
    for (const Axis::Tick& tick : x.ticks(6)) {
      if (!tick.label.empty())
        text(x.position(tick.value), y_ + 24, tick.label, R"(text-anchor="middle")");
    }
    text((left + right) / 2, y_ += 52, xml_escaped(chart.x_label),
         R"(font-size="18" text-anchor="middle")");
  }

  std::string body_;
  /// How far down the page is filled.
  double y_ = 0;
};

}  // namespace

std::string to_svg(const Figure& figure) { return Page(figure).svg(); }

void require_plot_file(const std::string& path) {
  if (!lowercase(path).ends_with(".svg"))
    throw InputError("--plot " + quoted_text(path), "plots are SVG, so the name must end in .svg");
  require_writable(path);
}

void write_plot(const std::string& path, const Figure& figure) {
  write_output(path, to_svg(figure));
}

}  // namespace helicheck
