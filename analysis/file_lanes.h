#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "analysis/double_evaluator.h"
#include "analysis/evaluation.h"
#include "analysis/file_sample.h"

namespace helicheck {

/// Takes the points of a file through the SIMD lanes, each through those of its subprocess.
class FileLanes {
 public:
  /// The fewest points that are worth a task of their own. Each number of lanes divides it.
  static constexpr std::size_t least_chunk = 1344;

  struct Value {
    std::size_t process;
    std::size_t event;
    /// On shell.
    std::span<const FourVector<double>> momenta;
    double me2;
    double move;
  };

  explicit FileLanes(const Model& model) : model_(model) {}

  /// Sets up the subprocesses that have points by now. Call it before workers are forked.
  void prepare(const SampleFile& file);

  /// Visits the points from `begin` to `end` in their order.
  void evaluate(const SampleFile& file, std::size_t begin, std::size_t end,
                const std::function<void(const Value&)>& visit) const;

 private:
  const Model& model_;
  std::vector<std::optional<DoubleEvaluator>> evaluators_;
};

/// Whether the points of a file would go through the lanes, which give only the sum over the
/// helicities.
constexpr bool suits_lanes(Method method, bool in_double, bool by_helicity) {
  return method == Method::currents && in_double && !by_helicity;
}

struct SummarisedFile {
  /// It has no points.
  Sample sample;
  Summaries summaries;
};

/// In double, while the file is read, so that its points are never stored. `progress` is told how
/// many are done.
SummarisedFile summarise_file(const Model& model, const std::vector<Process>& processes,
                              const std::string& path, int jobs,
                              const std::function<void(std::size_t)>& progress);

}  // namespace helicheck
