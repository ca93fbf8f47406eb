#pragma once

#include <cstddef>
#include <vector>

namespace helicheck {

/// Tells early that a task of many steps will take too much work. It supposes that the steps to
/// come cost as much each as those that made up the later half of the work so far.
class WorkForecast {
 public:
  /// The forecast is trusted once the work has reached `settled`. Before that, it must pass the
  /// limit by the factor that the work is short of it.
  WorkForecast(std::size_t steps, std::size_t limit, std::size_t settled)
      : steps_(steps), limit_(limit), settled_(settled) {}

  /// To be called after each step, with all the work so far.
  bool exceeds_limit_after_step(std::size_t work);

 private:
  std::size_t steps_;
  std::size_t limit_;
  std::size_t settled_;
  /// After each step.
  std::vector<std::size_t> work_;
  /// The last step after which at most half of the work was done, or else the first.
  std::size_t halfway_ = 0;
};

}  // namespace helicheck
