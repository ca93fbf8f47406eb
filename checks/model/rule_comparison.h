#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/result.h"
#include "model/model.h"

namespace helicheck {

struct Difference {
  /// PDG codes.
  std::vector<int> particles;
  std::string detail;
};

struct ModelDiff {
  std::vector<Difference> differences;
  /// How many sets of particles have the same rule in both models.
  int agreeing = 0;
  /// How many are in both, but could be evaluated in neither. The notes name them.
  int not_compared = 0;
  /// Some rules differ by a factor so near to 1 that a rounded input may be the cause.
  bool has_slight_factor = false;
  std::vector<std::string> notes = {};
};

/// Compares particles and vertices at the models' own values of the parameters, to
/// `options.digits`. Field phases, the way a structure is written, and terms that vanish for
/// transverse photons and gluons are no difference.
ModelDiff compare_rules(const Model& a, const Model& b, const CheckOptions& options);

/// The particle of `to` that has the same PDG code. Gravitons and Goldstone bosons have no agreed
/// code.
std::optional<int> counterpart(const Model& from, int particle, const Model& to);

}  // namespace helicheck
