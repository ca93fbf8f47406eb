#pragma once

#include <string>
#include <vector>

#include "model/expr.h"

namespace helicheck {

/// A part of a long formula, which has the symbol `name` in its place.
struct Subexpression {
  std::string name;
  Expr value;
};

/// Each may use those before it.
using Subexpressions = std::vector<Subexpression>;

struct AbbreviatedFormula {
  Expr formula;
  Subexpressions subexpressions = {};
};

}  // namespace helicheck
