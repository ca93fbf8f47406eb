#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/rational.h"

namespace helicheck {

enum class Dialect : std::uint8_t {
  /// What users type: `pi` and `I` are the constants, Sqrt[x] is read as sqrt(x), and a.b as
  /// dot(a, b).
  user,
  /// The strings of a UFO model: only `cmath.pi` and `1j` are constants, and // and % are
  /// operators.
  python,
};

/// A formula as it is written, with nothing folded.
struct Syntax {
  enum class Kind : std::uint8_t {
    integer,    ///< 2
    decimal,    ///< 2.0
    imaginary,  ///< 2j
    name,       ///< x or cmath.pi
    call,       ///< f(x) or cmath.sqrt(x); x.real is a call of ".real"
    negation,
    sum,
    product,
    power,
    comparison,
    conjunction,  ///< and
    disjunction,  ///< or
    inversion,    ///< not
    conditional,  ///< its operands are the condition, the value if it holds, and the other
  };
  Kind kind = Kind::integer;
  Rational number = 0;
  std::string name = {};
  std::vector<Syntax> operands = {};
  /// What stands between the operands of a sum, a product, a power or a comparison.
  std::vector<std::string_view> signs = {};
  /// Where it ends.
  std::size_t column = 0;
};

/// Reads a formula with Python's order of operations. Errors name `place` and the column.
Syntax parse_syntax(std::string_view text, std::string_view place, Dialect dialect);

/// The exact value of a number as Python writes it, with underscores or without.
Rational python_literal(std::string_view text, std::string_view place);

}  // namespace helicheck
