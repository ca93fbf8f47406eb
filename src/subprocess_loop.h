#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "model/subprocesses.h"
#include "src/command.h"

namespace helicheck {

/// Prints the result for one process, and gives the exit status.
using ProcessRun = std::function<int(const Arguments&, const Model&, const Process&)>;

using ProcessExpansion = std::function<ProcessList(const Model&, std::string_view)>;

/// Runs a command on the process that `argument` gives.
///
/// If that is a list, the results follow each other, in JSON under the key "subprocesses", and the
/// `notes` come last. Each file that is written gets the number of its subprocess. One that is
/// refused does not stop the others, but the exit status is then that of bad input.
int run_on_subprocesses(const Arguments& arguments, const Model& model, const ProcessRun& run,
                        const std::vector<std::string>& notes = {},
                        const std::string& argument = "PROCESS",
                        const ProcessExpansion& expand = expand_process);

}  // namespace helicheck
