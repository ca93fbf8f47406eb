#pragma once

#include <functional>
#include <string>

#include "checks/paper/draws.h"

namespace helicheck::blocks {

enum class Form : std::uint8_t { printed, corrected };

struct Erratum {
  std::string place;
  std::string printed;
  std::string corrected;
  /// What both forms are held against.
  std::string witness;
  std::function<CheckResult(Form, Draws&)> check;
};

/// Tries both forms on the same random numbers.
CheckResult demonstrate(const Erratum& erratum, const Draws& draws);

}  // namespace helicheck::blocks
