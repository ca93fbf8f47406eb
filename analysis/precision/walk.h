#pragma once

#include "analysis/precision/causes.h"
#include "analysis/precision/limit.h"
#include "analysis/precision/measurement.h"
#include "base/parallel/workers.h"

namespace helicheck {

/// One step of the walk.
struct WalkStep {
  /// By method.
  std::vector<Measurement> measurements;
  /// |M|^2 over the soft approximation, minus 1.
  std::optional<double> soft_deviation;
};

/// The correct digits of each number type on the way into a limit, a decade at a time.
struct Walk {
  const Model& model;
  Limit limit;
  std::vector<Method> methods;
  int digits;
  /// Whether each step is compared with soft_approximation().
  bool with_soft_theorem = false;
  /// The first is at a distance of 1/10.
  std::vector<WalkStep> steps = {};
  /// At the last.
  std::vector<Cause> causes = {};
};

/// The routes that reach the process without taking long.
std::vector<Method> quick_methods(const Model& model, const Process& process);

/// Fills in the steps and the causes.
void take_steps(Walk& walk, int decades, int jobs, const Progress& progress);

}  // namespace helicheck
