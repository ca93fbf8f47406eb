#include "numeric/integration/adaptive/gauss_kronrod.h"

#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "base/parallel/workers.h"

namespace helicheck {
namespace {

constexpr int nodes = kronrod_nodes;
using Kronrod = boost::math::quadrature::gauss_kronrod<double, nodes>;
using Gauss = boost::math::quadrature::gauss<double, nodes / 2>;

struct Panel {
  double low;
  double high;
  Estimates results = {};
  /// The errors of all its results together.
  double doubt = 0;
  bool operator<(const Panel& other) const { return doubt < other.doubt; }
};

Panel integrated(double low, double high, const Sampler& sample) {
  const double half = (high - low) / 2;
  std::array<double, nodes> x{};
  for (int i = 0; i < nodes; ++i)
    x[i] = low +
           half * (1 + std::copysign(Kronrod::abscissa()[std::abs(i - nodes / 2)], i - nodes / 2));
  const std::vector<Estimates> values = sample(x);
  Panel panel{low, high};
  std::map<std::size_t, double> by_gauss;
  for (int i = 0; i < nodes; ++i) {
    const int k = std::abs(i - nodes / 2);
    for (const auto& [position, estimate] : values[i]) {
      // Where values of both signs cancel, their rounding errors do not.
      const double rounding = 1e-10 * std::max(0.0, -estimate.value);
      panel.results[position].value += half * Kronrod::weights()[k] * estimate.value;
      panel.results[position].error += half * Kronrod::weights()[k] * (estimate.error + rounding);
      if (k % 2 == 0) by_gauss[position] += half * Gauss::weights()[k / 2] * estimate.value;
    }
  }
  for (auto& [position, estimate] : panel.results) {
    const double gap = std::abs(estimate.value - by_gauss[position]);
    estimate.error += gap;
    panel.doubt += gap;
  }
  return panel;
}

}  // namespace

Estimates adaptive_integral(std::vector<double> edges, const Sampler& sample, double rtol) {
  constexpr int most_bisections = 400;
  std::ranges::sort(edges);
  edges.erase(
      std::unique(edges.begin(), edges.end(), [](double a, double b) { return b - a < 1e-14; }),
      edges.end());
  std::vector<Panel> panels;
  for (std::size_t i = 1; i < edges.size(); ++i)
    panels.push_back(integrated(edges[i - 1], edges[i], sample));
  for (int bisections = 0; bisections < most_bisections && !interrupted(); ++bisections) {
    double total = 0;
    double doubt = 0;
    for (Panel& panel : panels) {
      total += std::abs(panel.results[0].value);
      doubt += panel.doubt;
    }
    if (!(doubt > rtol * total)) break;
    Panel& worst = *std::max_element(panels.begin(), panels.end());
    const auto [low, high] = std::pair(worst.low, worst.high);
    worst = integrated(low, (low + high) / 2, sample);
    panels.push_back(integrated((low + high) / 2, high, sample));
  }
  Estimates sum;
  for (const Panel& panel : panels) {
    for (const auto& [position, estimate] : panel.results) {
      sum[position] = {sum[position].value + estimate.value, sum[position].error + estimate.error};
    }
  }
  return sum;
}

}  // namespace helicheck
