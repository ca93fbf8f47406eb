#pragma once

#include <chrono>
#include <string>

#include "base/parallel/workers.h"

namespace helicheck {

/// One line on standard error that is rewritten as the work goes on, and wiped at the end. It
/// shows only on a terminal, and only once the work has taken a moment.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(const std::string& text);
  void wipe();
  /// Shows "checking: 12/80".
  Progress counter(std::string activity);
  StageProgress counters();

 private:
  std::chrono::steady_clock::time_point next_;
  bool shown_ = false;
};

}  // namespace helicheck
