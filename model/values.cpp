#include "model/values.h"

#include <fmt/core.h>

#include "base/error.h"

namespace helicheck {
namespace {

using SymbolValue = std::function<ExactComplex(const std::string&)>;

ExactComplex value_of_call(const Expr& call, const SymbolValue& symbol_value) {
  const std::string& name = call.name();
  const std::vector<Expr>& operands = call.operands();
  if (!is_known_function(name, operands.size()))
    throw InputError(fmt::format("unknown function {}", quoted_text(name)));
  if (name == "if") {
    const ExactComplex condition = exact_value(operands[0], symbol_value);
    if (!is_finite(condition)) return ExactReal::undefined();
    return exact_value(operands[is_true(condition) ? 1 : 2], symbol_value);
  }
  if (name == "and" || name == "or") {
    for (std::size_t i = 0;; ++i) {
      ExactComplex value = exact_value(operands[i], symbol_value);
      if (i + 1 == operands.size() || !is_finite(value) || is_true(value) == (name == "or"))
        return value;
    }
  }
  std::vector<ExactComplex> arguments;
  arguments.reserve(operands.size());
  for (const Expr& operand : operands) arguments.push_back(exact_value(operand, symbol_value));
  return function_value(name, arguments);
}

/// If one part of a number is not finite, neither is the other.
Complex<Mp> rounded_parts(const ExactComplex& z, Encloser& encloser) {
  if (!is_finite(z)) return encloser.rounded(ExactReal::undefined());
  return {encloser.rounded(z.re), encloser.rounded(z.im)};
}

}  // namespace

bool is_known_function(const std::string& name, std::size_t arguments) {
  return has_function_value(name, arguments) || (arguments == 3 && name == "if") ||
         (arguments > 0 && (name == "and" || name == "or"));
}

ExactComplex exact_value(const Expr& expr, const SymbolValue& symbol_value) {
  const auto value = [&](const Expr& operand) { return exact_value(operand, symbol_value); };
  const std::vector<Expr>& operands = expr.operands();
  switch (expr.kind()) {
    case Expr::Kind::number:
      return ExactReal(expr.number());
    case Expr::Kind::imaginary_unit:
      return ExactComplex::i();
    case Expr::Kind::pi:
      return ExactReal::pi();
    case Expr::Kind::symbol:
      return symbol_value(expr.name());
    case Expr::Kind::sum: {
      ExactComplex sum;
      for (const Expr& term : operands) sum += value(term);
      return sum;
    }
    case Expr::Kind::product: {
      ExactComplex product = value(operands[0]);
      for (std::size_t i = 1; i < operands.size(); ++i) product *= value(operands[i]);
      return product;
    }
    case Expr::Kind::power:
      return complex_power(value(operands[0]), value(operands[1]));
    case Expr::Kind::call:
      break;
  }
  return value_of_call(expr, symbol_value);
}

InputError undecided_formula(const std::string& name, const Expr& formula, const std::string& place,
                             const Undecided& cause) {
  return {place, fmt::format("{} = {} cannot be decided: {}", name, quoted_text(to_string(formula)),
                             cause.what())};
}

Complex<Mp> evaluate(const Expr& expr,
                     const std::function<Complex<Mp>(const std::string&)>& symbol_value) {
  std::map<std::string, ExactComplex> symbols;
  const auto exact_symbol = [&](const std::string& name) {
    const auto [entry, is_new] = symbols.try_emplace(name);
    if (is_new) {
      const Complex<Mp> z = symbol_value(name);
      entry->second = {ExactReal(z.re), ExactReal(z.im)};
    }
    return entry->second;
  };
  Encloser encloser;
  return rounded_parts(exact_value(expr, exact_symbol), encloser);
}

ExactComplex Values::exact(const Expr& expr) {
  return exact_value(expr, [this](const std::string& name) { return parameter(name); });
}

Complex<Mp> Values::of(const Expr& expr) { return rounded_parts(exact(expr), encloser_); }
Mp Values::real(const Expr& expr) { return of(expr).re; }
Mp Values::named(const std::string& name) { return rounded_parts(parameter(name), encloser_).re; }

const ExactComplex& Values::parameter(const std::string& name) {
  if (const auto found = known_.find(name); found != known_.end()) return found->second;
  // In order of definition, so that a long chain of parameters needs no deep recursion.
  const Parameter* wanted = &parameters_->at(name);
  std::set<const Parameter*> needed{wanted};
  for (auto next = needed.rbegin(); next != needed.rend(); ++next) {
    for (const std::string& used : symbols_of((*next)->value)) {
      if (!known_.contains(used)) needed.insert(&parameters_->at(used));
    }
  }
  for (const Parameter* parameter : needed) {
    try {
      known_.emplace(parameter->name, exact(parameter->value));
    } catch (const Undecided& error) {
      throw undecided_formula(parameter->name, parameter->value, parameter->place, error);
    }
  }
  return known_.at(name);
}

}  // namespace helicheck
