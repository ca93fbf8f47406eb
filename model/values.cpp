#include "model/values.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace helicheck {
namespace {

using Number = Complex<Mp>;
using Unary = Number (*)(const Number&);
using Relation = bool (*)(const Number&, const Number&);

Number exponential(const Number& z) {
  // Reducing a huge angle would take without end.
  if (decimal_exponent(z.im) > 1e5) return Mp(std::numeric_limits<double>::quiet_NaN());
  return exp(z.re) * Number(cos(z.im), sin(z.im));
}
Mp phase(const Number& z) { return z.im == 0 ? (z.re < 0 ? mp_pi() : Mp(0)) : atan2(z.im, z.re); }
Number logarithm(const Number& z) { return {log(abs(z)), phase(z)}; }
Number hyperbolic_sine(const Number& z) {
  if (z.im == 0) return sinh(z.re);
  return (exponential(z) - exponential(-z)) / 2;
}
Number hyperbolic_cosine(const Number& z) { return (exponential(z) + exponential(-z)) / 2; }
Number sine(const Number& z) { return -Number::i() * hyperbolic_sine(Number::i() * z); }
Number cosine(const Number& z) { return hyperbolic_cosine(Number::i() * z); }
Number arcsine(const Number& z) {
  if (z.im == 0 && abs(z.re) <= 1) return asin(z.re);
  return -Number::i() * logarithm(Number::i() * z + sqrt(1 - z * z));
}
Number arccosine(const Number& z) {
  if (z.im == 0 && abs(z.re) <= 1) return acos(z.re);
  return mp_pi() / 2 - arcsine(z);
}
Number arctangent(const Number& z) {
  if (z.im == 0) return atan(z.re);
  return Number::i() / 2 * (logarithm(1 - Number::i() * z) - logarithm(1 + Number::i() * z));
}
Number gamma_function(const Number& z) {
  Mp result;
  mpfr_gamma(result.backend().data(), z.re.backend().data(), MPFR_RNDN);
  return result;
}

const std::map<std::string, Unary>& unary_functions() {
  static const std::map<std::string, Unary> table{
      {"re", [](const Number& z) -> Number { return z.re; }},
      {"im", [](const Number& z) -> Number { return z.im; }},
      {"conj", [](const Number& z) { return conj(z); }},
      {"abs", [](const Number& z) -> Number { return abs(z); }},
      {"arg", [](const Number& z) -> Number { return phase(z); }},
      {"sign", [](const Number& z) -> Number { return z.re.sign(); }},
      {"exp", exponential},
      {"log", logarithm},
      {"gamma", gamma_function},
      {"sin", sine},
      {"cos", cosine},
      {"tan", [](const Number& z) { return sine(z) / cosine(z); }},
      {"cot", [](const Number& z) { return cosine(z) / sine(z); }},
      {"sec", [](const Number& z) { return 1 / cosine(z); }},
      {"csc", [](const Number& z) { return 1 / sine(z); }},
      {"sinh", hyperbolic_sine},
      {"cosh", hyperbolic_cosine},
      {"tanh", [](const Number& z) { return hyperbolic_sine(z) / hyperbolic_cosine(z); }},
      {"asin", arcsine},
      {"acos", arccosine},
      {"atan", arctangent},
      {"acsc", [](const Number& z) { return arcsine(1 / z); }},
      {"asec", [](const Number& z) { return arccosine(1 / z); }},
  };
  return table;
}

const std::map<std::string, Relation>& relations() {
  static const std::map<std::string, Relation> table{
      {"<", [](const Number& a, const Number& b) { return a.re < b.re; }},
      {"<=", [](const Number& a, const Number& b) { return a.re <= b.re; }},
      {">", [](const Number& a, const Number& b) { return a.re > b.re; }},
      {">=", [](const Number& a, const Number& b) { return a.re >= b.re; }},
      {"==", [](const Number& a, const Number& b) { return a == b; }},
      {"!=", [](const Number& a, const Number& b) { return a != b; }},
  };
  return table;
}

Number raised(Number base, long exponent) {
  Number result = 1;
  for (long rest = std::labs(exponent); rest > 0; rest /= 2) {
    if (rest % 2 == 1) result *= base;
    if (rest > 1) base *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

}  // namespace

bool is_known_function(const std::string& name, std::size_t arguments) {
  return (arguments == 1 && unary_functions().contains(name)) ||
         (arguments == 2 && relations().contains(name)) || (arguments == 3 && name == "if") ||
         name == "and";
}

Number evaluate(const Expr& expr, const std::function<Number(const std::string&)>& symbol_value) {
  const auto value = [&](const Expr& operand) { return evaluate(operand, symbol_value); };
  const std::vector<Expr>& operands = expr.operands();
  switch (expr.kind()) {
    case Expr::Kind::number:
      return to_mp(expr.number());
    case Expr::Kind::imaginary_unit:
      return Number::i();
    case Expr::Kind::pi:
      return mp_pi();
    case Expr::Kind::symbol:
      return symbol_value(expr.name());
    case Expr::Kind::sum: {
      Number sum;
      for (const Expr& term : operands) sum += value(term);
      return sum;
    }
    case Expr::Kind::product: {
      Number product = 1;
      for (const Expr& factor : operands) product *= value(factor);
      return product;
    }
    case Expr::Kind::power: {
      const Number base = value(operands[0]);
      if (const auto n = operands[1].integer()) return raised(base, *n);
      if (const auto n = (2 * operands[1]).integer()) return raised(sqrt(base), *n);
      const Number exponent = value(operands[1]);
      if (base.im == 0 && exponent.im == 0 && (base.re >= 0 || exponent.re == floor(exponent.re))) {
        return pow(base.re, exponent.re);
      }
      return exponential(exponent * logarithm(base));
    }
    case Expr::Kind::call:
      break;
  }
  const std::string& name = expr.name();
  if (!is_known_function(name, operands.size())) {
    throw InputError(fmt::format("unknown function {}", quoted_text(name)));
  }
  const auto holds = [&](const Expr& condition) { return value(condition) != 0; };
  if (name == "if") return value(operands[holds(operands[0]) ? 1 : 2]);
  if (name == "and") return std::ranges::all_of(operands, holds) ? 1 : 0;
  if (operands.size() == 1) return unary_functions().at(name)(value(operands[0]));
  return relations().at(name)(value(operands[0]), value(operands[1])) ? 1 : 0;
}

Number Values::of(const Expr& expr) {
  return evaluate(expr, [this](const std::string& name) { return parameter(name); });
}

const Number& Values::parameter(const std::string& name) {
  if (const auto found = known_.find(name); found != known_.end()) return found->second;
  // In order of definition, so that a long chain of parameters needs no deep recursion.
  const Parameter* wanted = &parameters_->at(name);
  std::set<const Parameter*> needed{wanted};
  for (auto next = needed.rbegin(); next != needed.rend(); ++next) {
    for (const std::string& used : symbols_of((*next)->value)) {
      if (!known_.contains(used)) needed.insert(&parameters_->at(used));
    }
  }
  for (const Parameter* parameter : needed) known_.emplace(parameter->name, of(parameter->value));
  return known_.at(name);
}

}  // namespace helicheck
