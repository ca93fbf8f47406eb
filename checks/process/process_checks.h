#pragma once

#include <optional>

#include "checks/result.h"
#include "model/process.h"

namespace helicheck {

/// The command that checks this one process.
std::string check_command_line(const Model& model, const std::string& process,
                               const CheckOptions& options);

/// Everything that can be checked of one process, at seeded random points: the routes against each
/// other, the gauge identities, Lorentz invariance and exchange symmetry. Bad input throws at once.
/// The model must outlive the tasks.
std::vector<CheckTask> process_checks(const Model& model, const Process& process,
                                      const CheckOptions& options,
                                      const std::optional<Rational>& sqrts = {});

/// For each particle that has a complex mass, the identities of a process in which it is exchanged
/// and a massless vector is emitted. The model must outlive the tasks.
std::vector<CheckTask> checks_with_widths_on(const Model& model, const CheckOptions& options);

/// The process in which to look for the cause of a failure. That is itself, unless it breaks a
/// gauge identity and leaves diagrams out, as "/ w+" does: then it is the process with those
/// diagrams.
Process with_needed_diagrams(const Model& model, const Process& process,
                             const CheckOptions& options);

/// The positions in Model::vertices of those that the diagrams of a process use.
std::set<int> vertices_used(const Model& model, const Process& process);

}  // namespace helicheck
