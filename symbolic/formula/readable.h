#pragma once

#include "symbolic/formula/process_field.h"

namespace helicheck {

/// The fraction as a person would write it: factorised, split by its couplings and propagators
/// where that is shorter, and with each factor in the invariants that suit it.
Expr readable(ProcessField& field, const Fraction& fraction);

}  // namespace helicheck
