#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// Another program's |M|^2 is ours times a constant.
struct ConstantRatio {
  double factor;
  /// The factor, where a convention explains it.
  std::optional<Rational> exact = {};
  /// The conventions that would give it, the simplest first.
  std::vector<std::string> suspects = {};
};

/// From theirs/ours at each point; nothing if that is 1, or not constant. Of a single point it is
/// said only if a convention explains it.
std::optional<ConstantRatio> constant_ratio(const Model& model, const Process& process,
                                            std::vector<double> ratios);

}  // namespace helicheck
