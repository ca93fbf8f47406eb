#include "symbolic/lagrangian/ginac_bridge.h"

#include <algorithm>
#include <map>
#include <sstream>

namespace helicheck {
namespace {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;

/// Numbers first and brackets last, and else by the alphabet.
std::vector<Expr> sorted(std::vector<Expr> operands) {
  std::ranges::sort(operands, {}, [](const Expr& operand) {
    return std::pair(operand.kind() == Expr::Kind::sum, to_string(split_number(operand).second));
  });
  return operands;
}

Expr with_positive_lead(const Expr& factor) {
  if (factor.kind() != Expr::Kind::sum) return factor;
  if (split_number(factor.operands().front()).first > 0) return factor;
  std::vector<Expr> terms;
  for (const Expr& term : factor.operands()) terms.push_back(-term);
  return -Expr::sum(terms);
}

}  // namespace

ex symbol_named(const std::string& name) {
  static std::map<std::string, GiNaC::realsymbol> symbols;
  return symbols.try_emplace(name, name).first->second;
}

Rational to_rational(const GiNaC::numeric& number) {
  if (number.is_integer() && number.int_length() < 62) return number.to_long();
  std::ostringstream text;
  text << number;
  return Rational(text.str());
}

std::pair<Rational, Expr> split_number(const Expr& term) {
  if (term.is_number()) return {term.number(), 1};
  const std::vector<Expr>& factors = term.operands();
  if (term.kind() != Expr::Kind::product || !factors[0].is_number()) return {1, term};
  return {factors[0].number(), Expr::product({factors.begin() + 1, factors.end()})};
}

Expr to_expr(const ex& formula) {
  if (is_a<GiNaC::numeric>(formula)) {
    const auto& number = ex_to<GiNaC::numeric>(formula);
    return to_rational(number.real()) + to_rational(number.imag()) * Expr::i();
  }
  if (is_a<GiNaC::symbol>(formula)) return Expr::symbol(ex_to<GiNaC::symbol>(formula).get_name());
  std::vector<Expr> operands;
  for (const ex& operand : formula) operands.push_back(to_expr(operand));
  if (is_a<GiNaC::add>(formula)) return Expr::sum(sorted(operands));
  if (is_a<GiNaC::power>(formula)) {
    return pow(operands[1].integer() ? with_positive_lead(operands[0]) : operands[0], operands[1]);
  }
  if (!is_a<GiNaC::mul>(formula)) throw std::logic_error("a GiNaC expression that is no formula");
  std::ranges::transform(operands, operands.begin(), with_positive_lead);
  const Expr product = Expr::product(operands);
  return product.kind() == Expr::Kind::product ? Expr::product(sorted(product.operands()))
                                               : product;
}

}  // namespace helicheck
