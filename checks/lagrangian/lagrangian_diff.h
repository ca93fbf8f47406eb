#pragma once

#include <array>
#include <string>
#include <vector>

#include "checks/model/rule_comparison.h"

namespace helicheck {

struct LagrangianDiffChoices {
  /// Inputs of the Lagrangian, as formulas in the parameters of the other model.
  std::vector<Setting> mapping = {};
  /// Vertices with one of these coupling orders are left out of both.
  std::vector<std::string> without = {};
};

/// Compares two models of which at least one is a Lagrangian file. That takes the values of the
/// other. They are compared at those, and once more with the couplings switched on that are zero,
/// or that have a value which could hide a fault.
ModelDiff diff_with_lagrangian(const std::array<ModelRequest, 2>& requests,
                               const LagrangianDiffChoices& choices, const CheckOptions& options);

}  // namespace helicheck
