#pragma once

#include <array>
#include <functional>
#include <map>
#include <vector>

#include "numeric/integration/estimate.h"

namespace helicheck {

inline constexpr int kronrod_nodes = 31;

/// The components of an integrand that are not zero. Component 0 sets the scale of the tolerance.
using Estimates = std::map<std::size_t, Estimate>;
/// The integrand at all nodes of a panel, so that they can share SIMD lanes.
using Sampler = std::function<std::vector<Estimates>(const std::array<double, kronrod_nodes>&)>;

/// From the lowest to the highest of `edges`, always halving the panel with the largest error.
Estimates adaptive_integral(std::vector<double> edges, const Sampler& sample, double rtol);

}  // namespace helicheck
