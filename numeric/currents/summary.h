#pragma once

#include <cstdint>
#include <limits>

#include "base/parallel/workers.h"
#include "model/process.h"

namespace helicheck {

struct DoubleSummary {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
  double sum = 0;
};

/// |M|^2 in SIMD lanes over the points 0 ... count - 1 of Kinematics::random, in constant memory.
DoubleSummary summarise_random_points(const Model& model, const Process& process,
                                      const Rational& sqrts, std::uint64_t seed, std::size_t count,
                                      int jobs, const Progress& progress);

}  // namespace helicheck
