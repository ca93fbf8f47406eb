#pragma once

#include <optional>

#include "checks/result.h"
#include "model/process.h"

namespace helicheck {

/// What to check. With nothing chosen: everything for the model.
struct CheckSelection {
  std::vector<Process> processes = {};
  std::optional<Rational> sqrts = {};
  /// Each case is evaluated in its own model, unless the one that is being checked is a UFO.
  std::vector<std::string> reference_files = {};
  /// Only this case of each file, from 1.
  std::optional<int> reference_case = {};
  bool errata = false;
};

CheckReport check(const Model& model, const CheckSelection& selection, const CheckOptions& options);

}  // namespace helicheck
