#pragma once

#include <string_view>
#include <vector>

#include "model/expr.h"
#include "model/formula_syntax.h"

namespace helicheck {

/// Reads arithmetic with + - * / ^ ** ( ), exact decimals, symbols and calls. `cmath.` is dropped
/// from names; sqrt, pow and complex become arithmetic; x.real, x.imag and x.conjugate() become
/// calls of re, im and conj. A comparison is a call of "<", "<=", ">", ">=", "==" or "!=", and a
/// chain of them a call of "and". `and`, `or` and `not` are calls, and `a if c else b` is
/// if(c, a, b). Errors name `place` and the column.
Expr parse_formula(std::string_view text, std::string_view place, Dialect dialect = Dialect::user);

/// One step of parse_formula: the formula of `node`, given those of its operands.
Expr formula_of_node(const Syntax& node, std::vector<Expr> operands, Dialect dialect);

}  // namespace helicheck
