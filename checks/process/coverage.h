#pragma once

#include <vector>

#include "model/process.h"

namespace helicheck {

/// Processes of a built-in model that together use its vertices.
struct Coverage {
  /// Those of the paper and the textbooks.
  std::vector<Process> featured;
  /// One for each vertex that would be left out.
  std::vector<Process> further;
  /// Positions in Model::vertices.
  std::vector<int> unused;
};

Coverage covering_processes(const Model& model);

}  // namespace helicheck
