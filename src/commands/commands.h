#pragma once

#include "src/command.h"

namespace helicheck {

Command model_command();

}  // namespace helicheck
