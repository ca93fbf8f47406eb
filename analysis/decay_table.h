#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/routes.h"

namespace helicheck {

struct DecayChannel {
  std::string products;
  Mp width;
  Mp branching;
  /// Empty for three bodies, and where traces cannot give one.
  std::string formula;
};

struct DecayTable {
  /// The widest first.
  std::vector<DecayChannel> channels;
  Mp total = 0;
  /// Each number rounds to so many correct digits.
  int digits = 0;
  /// These come from quadrature, so no digit of the total or of a ratio is proved.
  bool has_three_body = false;
  std::vector<std::string> warnings = {};
};

enum class DecayProducts : std::uint8_t { two, up_to_three };

/// The partial widths of a massive particle in GeV. With two products, it warns if three matter.
DecayTable decay_table(const Model& model, int parent, Method method, int digits,
                       DecayProducts products = DecayProducts::two);

/// The sum of the two-body widths, which rounds to `digits` correct digits.
Mp two_body_total(const Model& model, int parent, int digits);

}  // namespace helicheck
