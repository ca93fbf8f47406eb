#pragma once

#include <cstdint>
#include <string_view>

#include "model/expr.h"

namespace helicheck {

enum class Dialect : std::uint8_t {
  /// What users type: `pi` and `I` are the constants, Sqrt[x] is read as sqrt(x), and a.b as dot(a,
  /// b).
  user,
  /// The strings of a UFO model: only `cmath.pi` and `1j` are constants.
  python,
};

/// The exact value of a number as Python writes it, with underscores or without.
Rational python_literal(std::string_view text, std::string_view place);

/// Reads arithmetic with + - * / ^ ** ( ), exact decimals, symbols and calls. `cmath.` is dropped
/// from names; sqrt, pow and complex become arithmetic; x.real, x.imag and x.conjugate() become
/// calls of re, im and conj. A comparison is a call of "<", "<=", ">", ">=", "==" or "!=", a chain
/// of them a call of "and", and `a if c else b` is if(c, a, b).
/// Errors name `place` and the column.
Expr parse_formula(std::string_view text, std::string_view place, Dialect dialect = Dialect::user);

}  // namespace helicheck
