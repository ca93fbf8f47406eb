#include "src/output/axis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"

namespace helicheck {
namespace {

std::string tick_label(double value) {
  const std::string text = fmt::format("{:.10g}", value);
  const bool plain = value == 0 || (std::abs(value) > 0.99e-3 && std::abs(value) < 1e6);
  if (plain) return replaced(text, "-", "\u2212");
  const int exponent = static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-9));
  const std::string mantissa = fmt::format("{:.8g}", value / std::pow(10.0, exponent));
  return fmt::format(R"({}10<tspan dy="-7" font-size="12">{}</tspan>)",
                     mantissa == "1" ? "" : replaced(mantissa, "-", "\u2212") + "\u00D7",
                     replaced(std::to_string(exponent), "-", "\u2212"));
}

}  // namespace

Axis::Axis(const std::vector<double>& values, bool logarithmic, double margin, double start,
           double end)
    : logarithmic_(logarithmic), low_(HUGE_VAL), high_(-HUGE_VAL), start_(start), end_(end) {
  for (const double value : values) {
    if (!shows(value)) continue;
    low_ = std::min(low_, scaled(value));
    high_ = std::max(high_, scaled(value));
  }
  if (low_ > high_) low_ = high_ = 0;
  const bool from_zero = !logarithmic && low_ == 0;
  const bool flat = high_ - low_ <= 1e-6 * std::abs(high_);
  const double pad = !flat                       ? margin * (high_ - low_)
                     : high_ == 0 || logarithmic ? 1
                                                 : 0.05 * std::abs(high_);
  if (!from_zero) low_ -= pad;
  high_ += pad;
}

bool Axis::shows(double value) const {
  return std::isfinite(value) && (!logarithmic_ || value > 0);
}

double Axis::scaled(double value) const { return logarithmic_ ? std::log10(value) : value; }

double Axis::position(double value) const {
  const double fraction = shows(value) ? (scaled(value) - low_) / (high_ - low_) : 0;
  return start_ + std::clamp(fraction, 0.0, 1.0) * (end_ - start_);
}

std::vector<Axis::Tick> Axis::decade_ticks(int wanted) const {
  const int stride = static_cast<int>(std::ceil((high_ - low_) / (wanted + 2)));
  std::vector<Tick> result;
  for (int decade = static_cast<int>(std::floor(low_)); decade <= high_; ++decade) {
    for (int digit = 1; digit < (stride > 1 ? 2 : 10); ++digit) {
      const double value = digit * std::pow(10.0, decade);
      const bool labelled =
          digit == 1 ? decade % stride == 0 : high_ - low_ < 2.2 && (digit == 2 || digit == 5);
      if (scaled(value) > low_ - 1e-9 && scaled(value) < high_ + 1e-9)
        result.push_back({value, labelled ? tick_label(value) : ""});
    }
  }
  return result;
}

std::vector<Axis::Tick> Axis::ticks(int wanted) const {
  if (logarithmic_) return decade_ticks(wanted);
  const double rough = (high_ - low_) / wanted;
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  const int multiple = rough < 1.4 * decade   ? 1
                       : rough < 3.2 * decade ? 2
                       : rough < 7 * decade   ? 5
                                              : 10;
  const int parts = multiple == 2 ? 4 : 5;
  const double step = multiple * decade / parts;
  std::vector<Tick> result;
  for (long i = std::lround(std::ceil(low_ / step - 1e-9));
       static_cast<double>(i) <= high_ / step + 1e-9; ++i) {
    const double value = static_cast<double>(i) * step;
    result.push_back({value, i % parts == 0 ? tick_label(value) : ""});
  }
  return result;
}

}  // namespace helicheck
