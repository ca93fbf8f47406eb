#pragma once

#include <string_view>
#include <vector>

#include "model/process.h"

/// From the text of a process to the subprocesses that it stands for.
///
/// Each part of a decay chain is expanded as a process of its own: every choice among its
/// multiparticles that has a diagram, but only one order of the same final particles. The decays
/// are then put in the place of their parents.
namespace helicheck {

struct ProcessList {
  /// At least one.
  std::vector<Process> processes;
  /// The text has a multiparticle among its legs, or asks for several processes.
  bool is_list = false;
};

/// Reads a process, perhaps after statements that define multiparticles.
ProcessList expand_process(const Model& model, std::string_view text);

}  // namespace helicheck
