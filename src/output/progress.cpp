#include "src/output/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include "src/command.h"

namespace helicheck {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds pause(200);

}  // namespace

ProgressLine::ProgressLine() : next_(Clock::now() + pause) {}

ProgressLine::~ProgressLine() { wipe(); }

void ProgressLine::show(const std::string& text) {
  if (Clock::now() < next_ || isatty(STDERR_FILENO) == 0) return;
  say("\r\033[K" + text);
  next_ = Clock::now() + pause;
  shown_ = true;
}

void ProgressLine::wipe() {
  if (shown_) say("\r\033[K");
  shown_ = false;
}

Progress ProgressLine::counter(std::string activity) {
  return [this, activity = std::move(activity)](std::size_t done, std::size_t all) {
    show(fmt::format("{}: {}/{}", activity, done, all));
  };
}

StageProgress ProgressLine::counters() {
  return [this](const std::string& stage) { return counter(stage); };
}

}  // namespace helicheck
