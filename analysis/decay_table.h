#pragma once

#include "analysis/routes.h"

namespace helicheck {

struct DecayChannel {
  std::string products;
  Mp width;
  Mp branching;
  /// Empty where traces cannot give one.
  std::string formula;
};

struct DecayTable {
  /// The widest first.
  std::vector<DecayChannel> channels;
  Mp total = 0;
  std::vector<std::string> warnings = {};
};

/// The partial widths of a massive particle in GeV. Each number rounds to `digits` correct digits.
DecayTable decay_table(const Model& model, int parent, Method method, int digits);

}  // namespace helicheck
