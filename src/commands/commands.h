#pragma once

#include "src/command.h"

namespace helicheck {

Command diff_command();
Command export_command();
Command eval_command();
Command check_command();
Command derive_command();
Command model_command();
Command rules_command();
Command width_command();
Command xsec_command();

}  // namespace helicheck
