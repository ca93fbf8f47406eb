#include "model/ufo/python_number.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "base/multiprecision.h"

namespace helicheck::ufo {
namespace {

using Pair = std::complex<double>;
using NumberType = PythonNumber::Type;

/// Relative to the number, the most that is taken for an error of rounding.
constexpr double rounding_noise = 1e-12;

PythonNumber typed(NumberType type, Pair value) {
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) return {};
  if (type == NumberType::complex) return {type, value};
  // An integer has no negative zero.
  return {type, type == NumberType::integer ? value.real() + 0.0 : value.real()};
}

// The signs of the zeros follow from the very formulas that Python uses, so they are written out.
// A real operand first becomes x + 0j.

Pair times(Pair a, Pair b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// Smith's method.
Pair divided(Pair a, Pair b) {
  if (std::abs(b.real()) >= std::abs(b.imag())) {
    const double ratio = b.imag() / b.real();
    return Pair(a.real() + a.imag() * ratio, a.imag() - a.real() * ratio) /
           (b.real() + b.imag() * ratio);
  }
  const double ratio = b.real() / b.imag();
  return Pair(a.real() * ratio + a.imag(), a.imag() * ratio - a.real()) /
         (b.real() * ratio + b.imag());
}

Pair raised_to(Pair base, Pair exponent) {
  constexpr double most_multiplied = 100;
  const double n = exponent.real();
  if (exponent.imag() == 0 && n == std::floor(n) && std::abs(n) <= most_multiplied) {
    Pair result = 1;
    for (int rest = static_cast<int>(std::abs(n)); rest > 0; rest /= 2, base = times(base, base)) {
      if (rest % 2 == 1) result = times(result, base);
    }
    return n > 0 ? result : divided(1, result);
  }
  if (base == 0.0) return exponent.imag() == 0 && n > 0 ? 0 : NAN;
  const double length = std::pow(std::abs(base), n) / std::exp(std::arg(base) * exponent.imag());
  double angle = std::arg(base) * n;
  if (exponent.imag() != 0) angle += exponent.imag() * std::log(std::abs(base));
  return {length * std::cos(angle), length * std::sin(angle)};
}

PythonNumber arithmetic_of(const PythonNumber& a, std::string_view sign, const PythonNumber& b) {
  const NumberType type = std::max(a.type, b.type);
  const NumberType inexact = std::max(type, NumberType::real);
  const bool is_complex = type == NumberType::complex;
  const double x = a.value.real();
  const double y = b.value.real();
  if (type == NumberType::unknown) return {};
  if (sign == "+") return typed(type, a.value + b.value);
  if (sign == "-") return typed(type, a.value - b.value);
  if (sign == "*") return typed(type, is_complex ? times(a.value, b.value) : x * y);
  if (sign == "/") return typed(inexact, is_complex ? divided(a.value, b.value) : x / y);
  if (sign == "//") return is_complex ? PythonNumber() : typed(type, std::floor(x / y));
  if (sign == "%")
    return is_complex ? PythonNumber() : typed(type, std::copysign(x - y * std::floor(x / y), y));
  if (is_complex || (x < 0 && y != std::floor(y)))
    return typed(NumberType::complex, raised_to(a.value, b.value));
  return typed(y < 0 ? inexact : type, std::pow(x, y));
}

bool relation_holds(Pair a, std::string_view sign, Pair b) {
  if (sign == "==" || sign == "!=") return (a == b) == (sign == "==");
  if (a.real() == b.real()) return sign.ends_with('=');
  return (a.real() < b.real()) == sign.starts_with('<');
}

PythonNumber compared(const Syntax& node, const std::vector<PythonNumber>& operands) {
  for (std::size_t i = 0; i < node.signs.size(); ++i) {
    if (!operands[i].is_known() || !operands[i + 1].is_known()) return {};
    if (!relation_holds(operands[i].value, node.signs[i], operands[i + 1].value))
      return {NumberType::integer, 0};
  }
  return {NumberType::integer, 1};
}

const std::map<std::string_view, Pair (*)(const Pair&)>& cmath_functions() {
  static const std::map<std::string_view, Pair (*)(const Pair&)> table{
      {"sqrt", [](const Pair& z) { return std::sqrt(z); }},
      {"exp", [](const Pair& z) { return std::exp(z); }},
      {"log", [](const Pair& z) { return std::log(z); }},
      {"log10", [](const Pair& z) { return std::log(z) / std::numbers::ln10; }},
      {"sin", [](const Pair& z) { return std::sin(z); }},
      {"cos", [](const Pair& z) { return std::cos(z); }},
      {"tan", [](const Pair& z) { return std::tan(z); }},
      {"sinh", [](const Pair& z) { return std::sinh(z); }},
      {"cosh", [](const Pair& z) { return std::cosh(z); }},
      {"tanh", [](const Pair& z) { return std::tanh(z); }},
      {"asin", [](const Pair& z) { return std::asin(z); }},
      {"acos", [](const Pair& z) { return std::acos(z); }},
      {"atan", [](const Pair& z) { return std::atan(z); }},
      {"asinh", [](const Pair& z) { return std::asinh(z); }},
      {"acosh", [](const Pair& z) { return std::acosh(z); }},
      {"atanh", [](const Pair& z) { return std::atanh(z); }},
  };
  return table;
}

PythonNumber complex_of(const PythonNumber& a, const PythonNumber& b) {
  return typed(NumberType::complex,
               {b.type == NumberType::complex ? a.value.real() - b.value.imag() : a.value.real(),
                a.type == NumberType::complex ? b.value.real() + a.value.imag() : b.value.real()});
}

}  // namespace

PythonNumber PythonNumber::of_real(const Rational& number) {
  const WorkingPrecision precision(40);
  return typed(Type::real, to_double(to_mp(number)));
}

bool PythonNumber::is_plainly_complex() const {
  return std::abs(value.imag()) > rounding_noise * std::max(1.0, std::abs(value.real()));
}

PythonNumber python_operation(const Syntax& node, const std::vector<PythonNumber>& operands) {
  switch (node.kind) {
    case Syntax::Kind::integer:
      return typed(NumberType::integer, node.number.get_d());
    case Syntax::Kind::decimal:
      return PythonNumber::of_real(node.number);
    case Syntax::Kind::imaginary:
      return complex_of({NumberType::real, 0}, PythonNumber::of_real(node.number));
    case Syntax::Kind::negation:
      return operands[0].is_known() ? typed(operands[0].type, -operands[0].value) : operands[0];
    case Syntax::Kind::sum:
    case Syntax::Kind::product:
    case Syntax::Kind::power: {
      PythonNumber result = operands[0];
      for (std::size_t i = 0; i < node.signs.size(); ++i)
        result = arithmetic_of(result, node.signs[i], operands[i + 1]);
      return result;
    }
    case Syntax::Kind::comparison:
      return compared(node, operands);
    case Syntax::Kind::conjunction:
    case Syntax::Kind::disjunction:
      return *std::find_if(operands.begin(), operands.end() - 1, [&](const PythonNumber& operand) {
        return !operand.is_known() || operand.is_true() == (node.kind == Syntax::Kind::disjunction);
      });
    case Syntax::Kind::inversion:
      if (!operands[0].is_known()) return {};
      return {NumberType::integer, operands[0].is_true() ? 0 : 1};
    case Syntax::Kind::conditional:
      return operands[0].is_known() ? operands[operands[0].is_true() ? 1 : 2] : operands[0];
    case Syntax::Kind::name:
    case Syntax::Kind::call:
      break;
  }
  return {};
}

PythonNumber python_function(std::string_view name, const std::vector<PythonNumber>& arguments) {
  if (!std::ranges::all_of(arguments, &PythonNumber::is_known)) return {};
  const auto [type, z] = arguments[0];
  const NumberType part = std::min(type, NumberType::real);
  if (const auto found = cmath_functions().find(name); found != cmath_functions().end())
    return typed(NumberType::complex, found->second(z));
  if (name == "complex")
    return arguments.size() == 2 ? complex_of(arguments[0], arguments[1])
                                 : typed(NumberType::complex, z);
  if (name == ".real") return typed(part, z.real());
  if (name == ".imag") return typed(part, z.imag());
  if (name == ".conjugate") return typed(type, std::conj(z));
  if (name == "abs") return typed(part, std::abs(z));
  if (name == "phase") return typed(NumberType::real, std::arg(z));
  if (name == "floor") return typed(NumberType::integer, std::floor(z.real()));
  if (name == "gamma") return typed(NumberType::real, std::tgamma(z.real()));
  if (name == "sign") return typed(NumberType::integer, z.real() > 0 ? 1 : z.real() < 0 ? -1 : 0);
  return {};
}

CutSide cut_side(std::string_view function, const PythonNumber& argument) {
  const double x = argument.value.real();
  const double y = argument.value.imag();
  if (argument.type != NumberType::complex) return CutSide::usual;
  if (function == "atan" || function == "asinh") {
    const bool on_cut = std::abs(y) > 1 && std::abs(x) <= rounding_noise * std::abs(y);
    return on_cut && std::signbit(x) ? CutSide::left : CutSide::usual;
  }
  if (!std::signbit(y) || std::abs(y) > rounding_noise * std::abs(x)) return CutSide::usual;
  const bool on_cut =
      function == "acosh" ? x < 1
      : function == "asin" || function == "acos" || function == "atanh"
          ? std::abs(x) > 1
          : x < 0 && (function == "sqrt" || function == "log" || function == "log10" ||
                      function == "phase" || function == "**");
  return on_cut ? CutSide::below : CutSide::usual;
}

}  // namespace helicheck::ufo
