#include "symbolic/algebra/work_forecast.h"

#include <algorithm>

namespace helicheck {

bool WorkForecast::exceeds_limit_after_step(std::size_t work) {
  // A short run of costly steps says little about the others.
  const std::size_t fewest_steps = 16 + steps_ / 16;
  work_.push_back(work);
  const std::size_t done = work_.size();
  while (halfway_ + fewest_steps + 1 < done && 2 * work_[halfway_ + 1] <= work) ++halfway_;
  if (done >= steps_ || work == 0) return false;
  const double per_step =
      static_cast<double>(work - work_[halfway_]) / std::max(fewest_steps, done - 1 - halfway_);
  const double margin = std::max(1.0, static_cast<double>(settled_) / work);
  return work + per_step * (steps_ - done) > margin * limit_;
}

}  // namespace helicheck
