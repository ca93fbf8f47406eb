#include "numeric/integration/mappings.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace helicheck {

PoleMapping::PoleMapping(const Variable<double>& variable, const Pole* pole, double floor)
    : length_(variable.length) {
  if (pole == nullptr) return;
  const double damping = pole->mass * pole->width;
  const double margin = (floor + damping) / variable.slope;
  if (damping > 0 && variable.position > 0 && variable.position < length_ + damping) {
    shape_ = Shape::resonant;
    position_ = variable.position;
    scale_ = damping;
    start_ = std::atan(-position_ / scale_);
    span_ = std::atan((length_ - position_) / scale_) - start_;
  } else if (variable.position < margin / 2) {
    shape_ = Shape::logarithmic;
    scale_ = margin - variable.position;
    span_ = std::log1p(length_ / scale_);
  }
}

double PoleMapping::operator()(double fraction) const {
  const double below = shape_ == Shape::resonant
                           ? position_ + scale_ * std::tan(start_ + fraction * span_)
                       : shape_ == Shape::logarithmic ? scale_ * std::expm1(fraction * span_)
                                                      : fraction * length_;
  return std::max(0.0, std::min(below, length_));
}

PoleMapping::Inverse PoleMapping::inverse(double below) const {
  if (shape_ == Shape::flat) return {below / length_, 1 / length_};
  if (shape_ == Shape::logarithmic)
    return {std::log1p(below / scale_) / span_, 1 / ((below + scale_) * span_)};
  const double x = (below - position_) / scale_;
  return {(std::atan(x) - start_) / span_, 1 / ((1 + x * x) * scale_ * span_)};
}

Grid::Grid() {
  for (int i = 0; i <= bins; ++i) edges_[i] = static_cast<double>(i) / bins;
}

double Grid::operator()(double uniform) const {
  const int bin = static_cast<int>(uniform * bins);
  return edges_[bin] + (uniform * bins - bin) * (edges_[bin + 1] - edges_[bin]);
}

double Grid::density(double x) const {
  int bin = 0;
  // A bisection without branches: std::upper_bound would mispredict half of them.
  for (int step = bins / 2; step > 0; step /= 2)
    bin += step * static_cast<int>(edges_[bin + step] <= x);
  return 1 / (bins * (edges_[bin + 1] - edges_[bin]));
}

void Grid::adapt(const Tally& tally) {
  // Smoothing keeps single points from moving the grid.
  Tally share{};
  for (int i = 0; i < bins; ++i)
    share[i] = tally[std::max(i - 1, 0)] + 2 * tally[i] + tally[std::min(i + 1, bins - 1)];
  for (double& entry : share) entry = std::pow(entry, 0.4);
  const double total = std::accumulate(share.begin(), share.end(), 0.0);
  if (!(total > 0) || !std::isfinite(total)) return;
  // A flat part bounds the weights in regions that no point has reached yet.
  constexpr double flat = 0.06;
  for (int i = 0; i < bins; ++i)
    share[i] = (1 - flat) * share[i] / total + flat * (edges_[i + 1] - edges_[i]);

  const auto old = edges_;
  int bin = 0;
  double passed = 0;
  for (int i = 1; i < bins; ++i) {
    const double wanted = static_cast<double>(i) / bins;
    while (bin + 1 < bins && passed + share[bin] < wanted) passed += share[bin++];
    edges_[i] = old[bin] + (wanted - passed) / share[bin] * (old[bin + 1] - old[bin]);
  }
}

}  // namespace helicheck
