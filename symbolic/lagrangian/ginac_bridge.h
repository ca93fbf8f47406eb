#pragma once

#include <ginac/ginac.h>

#include <string>

#include "model/expr.h"

namespace helicheck {

/// The one real GiNaC symbol of this name.
GiNaC::ex symbol_named(const std::string& name);

Rational to_rational(const GiNaC::numeric& number);

/// GiNaC's order of terms, and with it the sign of a bracket, changes from run to run. The result
/// is sorted, and the first term of a bracket in a product is positive.
Expr to_expr(const GiNaC::ex& formula);

/// {number, rest} of a term.
std::pair<Rational, Expr> split_number(const Expr& term);

}  // namespace helicheck
