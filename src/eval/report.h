#pragma once

#include <optional>
#include <string>

#include "analysis/evaluation.h"
#include "src/output/json.h"

namespace helicheck {

/// Prints the results of `eval`.
class EvalReport {
 public:
  /// With a `family`, the points are events of several processes, and it is what the user wrote for
  /// them, which may be nothing.
  EvalReport(const Evaluation& request, bool json, std::optional<std::string> family = {});

  void print_summaries(const Summaries& summaries) const;
  void print_points() const;

 private:
  Json head() const;
  std::string title() const;

  const Evaluation& request_;
  bool json_;
  std::optional<std::string> family_;
};

}  // namespace helicheck
