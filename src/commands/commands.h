#pragma once

#include "src/command.h"

namespace helicheck {

Command export_command();
Command eval_command();
Command model_command();

}  // namespace helicheck
