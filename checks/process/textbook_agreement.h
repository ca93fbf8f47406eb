#pragma once

#include <vector>

#include "checks/result.h"
#include "model/process.h"

namespace helicheck {

/// The formula by traces must be identical to the one by GiNaC's own traces.
CheckResult check_against_ginac(const Model& model, const Process& process, const Expr& by_traces);

/// Those of the processes that the method ginac knows. Without `options.full`, a process for which
/// it takes long is skipped. The model must outlive the tasks.
std::vector<CheckTask> ginac_checks(const Model& model, const std::vector<Process>& processes,
                                    const CheckOptions& options);

/// The processes of hep-ph/0306182 and the decays of its KK particles, as far as the model has
/// them.
std::vector<Process> papers_processes(const Model& model);

}  // namespace helicheck
