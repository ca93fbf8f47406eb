#include "model/formula_parser.h"

#include <fmt/core.h>

#include <utility>

#include "base/error.h"

namespace helicheck {
namespace {

std::string without_library(const std::string& name) {
  return name.starts_with('.') ? name : name.substr(name.find('.') + 1);
}

Expr named_value(const std::string& written, Dialect dialect) {
  const std::string name = without_library(written);
  const bool from_library = name != written;
  const bool typed = dialect == Dialect::user;
  if ((from_library || typed) && (name == "pi" || name == "Pi")) return Expr::pi();
  if (from_library && name == "tau") return 2 * Expr::pi();
  if (from_library && name == "e") return Expr::call("exp", {1});
  if (from_library) throw InputError(fmt::format("unknown constant {}", quoted_text(name)));
  return typed && name == "I" ? Expr::i() : Expr::symbol(name);
}

Expr called(const std::string& name, std::vector<Expr> arguments, Dialect dialect) {
  const std::size_t count = arguments.size();
  if (count == 1 && (name == "sqrt" || (dialect == Dialect::user && name == "Sqrt")))
    return sqrt(arguments[0]);
  if (count == 2 && name == "pow") return pow(arguments[0], arguments[1]);
  if (count == 1 && name == "complex") return arguments[0];
  if (count == 2 && name == "complex") return arguments[0] + Expr::i() * arguments[1];
  if (name == ".real") return Expr::call("re", std::move(arguments));
  if (name == ".imag") return Expr::call("im", std::move(arguments));
  const bool conjugates = name == ".conjugate" || name == "complexconjugate";
  return Expr::call(conjugates ? "conj" : name, std::move(arguments));
}

/// Division is exact also between integers, as in Python 3 and in MadGraph.
Expr product_of(const std::vector<std::string_view>& signs, const std::vector<Expr>& operands) {
  std::vector<Expr> factors{operands[0]};
  for (std::size_t i = 0; i < signs.size(); ++i) {
    const Expr& next = operands[i + 1];
    if (signs[i] == "*" || signs[i] == "/") {
      factors.push_back(signs[i] == "*" ? next : pow(next, -1));
      continue;
    }
    const Expr dividend = Expr::product(factors);
    const Expr quotient = Expr::call("floor", {dividend / next});
    factors = {signs[i] == "//" ? quotient : dividend - next * quotient};
  }
  return Expr::product(factors);
}

Expr comparison_of(const std::vector<std::string_view>& signs, const std::vector<Expr>& operands) {
  std::vector<Expr> links;
  links.reserve(signs.size());
  for (std::size_t i = 0; i < signs.size(); ++i)
    links.push_back(Expr::call(std::string(signs[i]), {operands[i], operands[i + 1]}));
  return links.size() == 1 ? links[0] : Expr::call("and", links);
}

/// Leaves `column` at the node that it is working on.
Expr formula_of_tree(const Syntax& tree, Dialect dialect, std::size_t& column) {
  std::vector<Expr> operands;
  operands.reserve(tree.operands.size());
  for (const Syntax& operand : tree.operands)
    operands.push_back(formula_of_tree(operand, dialect, column));
  column = tree.column;
  return formula_of_node(tree, std::move(operands), dialect);
}

}  // namespace

Expr formula_of_node(const Syntax& node, std::vector<Expr> operands, Dialect dialect) {
  switch (node.kind) {
    case Syntax::Kind::integer:
    case Syntax::Kind::decimal:
      return node.number;
    case Syntax::Kind::imaginary:
      return node.number * Expr::i();
    case Syntax::Kind::name:
      return named_value(node.name, dialect);
    case Syntax::Kind::call:
      return called(without_library(node.name), std::move(operands), dialect);
    case Syntax::Kind::negation:
      return -operands[0];
    case Syntax::Kind::sum:
      for (std::size_t i = 0; i < node.signs.size(); ++i) {
        if (node.signs[i] == "-") operands[i + 1] = -operands[i + 1];
      }
      return Expr::sum(operands);
    case Syntax::Kind::product:
      return product_of(node.signs, operands);
    case Syntax::Kind::power:
      return pow(operands[0], operands[1]);
    case Syntax::Kind::comparison:
      return comparison_of(node.signs, operands);
    case Syntax::Kind::conjunction:
      return Expr::call("and", std::move(operands));
    case Syntax::Kind::disjunction:
      return Expr::call("or", std::move(operands));
    case Syntax::Kind::inversion:
      return Expr::call("not", std::move(operands));
    case Syntax::Kind::conditional:
      break;
  }
  return Expr::call("if", std::move(operands));
}

Expr parse_formula(std::string_view text, std::string_view place, Dialect dialect) {
  const Syntax tree = parse_syntax(text, place, dialect);
  std::size_t column = 0;
  try {
    return formula_of_tree(tree, dialect, column);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, column {}", place, column), error.what());
  }
}

}  // namespace helicheck
