#pragma once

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
  std::vector<std::string> notes = {};
};

/// Compares particles and vertices at the models' own values of the parameters, to
/// `options.digits`. Field phases, the way a structure is written, and terms that vanish for
/// transverse photons and gluons are no difference.
ModelDiff compare_rules(const Model& a, const Model& b, const CheckOptions& options);

/// As compare_rules, after giving one model the other's values for the card entries that they
/// share, unless they agree better without. A built-in model takes the values of a UFO.
ModelDiff diff_models(const Model& a, const Model& b, const CheckOptions& options);

}  // namespace helicheck
