#pragma once

#include "src/command.h"

namespace helicheck {

Command check_command();
Command rules_command();
Command diagrams_command();
Command derive_command();
Command eval_command();
Command width_command();
Command xsec_command();
Command precision_command();
Command diff_command();
Command export_command();
Command model_command();

}  // namespace helicheck
