#include "base/interrupt.h"

#include <chrono>
#include <utility>

namespace helicheck {
namespace {

thread_local std::function<void()> interrupt_check;
thread_local std::chrono::steady_clock::time_point next_interrupt_check;

}  // namespace

void set_interrupt_check(std::function<void()> check) {
  interrupt_check = std::move(check);
  next_interrupt_check = {};
}

void heed_interrupt() {
  if (!interrupt_check) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_interrupt_check) return;
  next_interrupt_check = now + std::chrono::milliseconds(50);
  interrupt_check();
}

}  // namespace helicheck
