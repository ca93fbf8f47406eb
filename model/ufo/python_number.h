#pragma once

#include <complex>
#include <cstdint>
#include <string_view>
#include <vector>

#include "model/formula_syntax.h"

namespace helicheck::ufo {

/// A number as Python 3 (up to 3.13) computes it: in double, and with the sign of each zero. No
/// result of helicheck takes digits from it. It only tells on which side of a branch cut Python is,
/// which exact arithmetic cannot: -(4+0j) is -4-0j there, and its root is -2j.
struct PythonNumber {
  enum class Type : std::uint8_t {
    integer,  ///< or a truth value
    real,
    complex,
    unknown,  ///< it depends on momenta or on inputs not yet given, or Python raises an error
  };
  Type type = Type::unknown;
  std::complex<double> value = 0;

  static PythonNumber of_real(const Rational& number);
  bool is_known() const { return type != Type::unknown; }
  bool is_true() const { return value != 0.0; }
  /// It has an imaginary part that rounding does not explain.
  bool is_plainly_complex() const;
};

/// The value of a literal or an operator, given those of its operands.
PythonNumber python_operation(const Syntax& node, const std::vector<PythonNumber>& operands);

/// The value of a function of cmath that takes one argument, of abs, complex, floor, gamma or sign,
/// or of ".real", ".imag" or ".conjugate".
PythonNumber python_function(std::string_view name, const std::vector<PythonNumber>& arguments);

/// Where an argument lies with respect to the branch cuts of a function.
enum class CutSide : std::uint8_t {
  /// Off the cuts, or on the side that +0 stands for, as exact arithmetic has it.
  usual,
  /// On a cut along the real axis, with a negative zero or rounding error for its imaginary part.
  below,
  /// On a cut along the imaginary axis, with the same for its real part.
  left,
};

CutSide cut_side(std::string_view function, const PythonNumber& argument);

}  // namespace helicheck::ufo
