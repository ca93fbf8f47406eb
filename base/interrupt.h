#pragma once

#include <functional>

/// How the host of the library breaks into a long set-up, as Python does for Ctrl-C.
namespace helicheck {

/// In this thread, heed_interrupt() will call `check` some twenty times a second. It stops the work
/// by throwing. An empty function ends that.
void set_interrupt_check(std::function<void()> check);

/// Stands in loops that may run long, where an exception leaves nothing half done. A turn of the
/// loop should take far longer than reading the clock.
void heed_interrupt();

}  // namespace helicheck
