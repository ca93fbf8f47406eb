#include "symbolic/lagrangian/coefficients.h"

#include <fmt/core.h>

#include <algorithm>
#include <locale>
#include <sstream>

#include "base/limits.h"

namespace helicheck::lag {
namespace {

using GiNaC::ex_to;
using GiNaC::is_exactly_a;

Rational to_rational(const GiNaC::numeric& number) {
  if (number.is_integer() && number.int_length() < 62) return number.to_long();
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << number;
  return Rational(text.str());
}

/// Numbers first and brackets last, and else by the alphabet.
std::vector<Expr> in_order(const std::vector<Expr>& operands) {
  std::multimap<std::pair<bool, std::string>, Expr> keyed;
  for (const Expr& operand : operands) {
    keyed.emplace(
        std::pair(operand.kind() == Expr::Kind::sum, to_string(split_number(operand).second)),
        operand);
  }
  std::vector<Expr> result;
  for (const auto& entry : keyed) result.push_back(entry.second);
  return result;
}

Expr with_positive_lead(const Expr& factor) {
  if (factor.kind() != Expr::Kind::sum) return factor;
  if (split_number(factor.operands().front()).first > 0) return factor;
  std::vector<Expr> terms;
  for (const Expr& term : factor.operands()) terms.push_back(-term);
  return -Expr::sum(terms);
}

void add_orders(CouplingOrders& orders, const CouplingOrders& more, int times) {
  for (const auto& [name, power] : more) {
    const long total = orders[name] + static_cast<long>(times) * power;
    if (std::labs(total) > limits::power) throw InputError("a coupling order is too large");
    orders[name] = static_cast<int>(total);
    if (total == 0) orders.erase(name);
  }
}

/// The lower power of each coupling.
CouplingOrders lowest_orders(CouplingOrders a, CouplingOrders b) {
  for (const auto& entry : b) a.try_emplace(entry.first, 0);
  for (auto& [name, power] : a) power = std::min(power, b[name]);
  std::erase_if(a, [](const auto& entry) { return entry.second == 0; });
  return a;
}

}  // namespace

GiNaC::exvector terms_of(const ex& sum) {
  return is_exactly_a<GiNaC::add>(sum) ? GiNaC::exvector(sum.begin(), sum.end())
                                       : GiNaC::exvector{sum};
}

GiNaC::exvector factors_of(const ex& product) {
  return is_exactly_a<GiNaC::mul>(product) ? GiNaC::exvector(product.begin(), product.end())
                                           : GiNaC::exvector{product};
}

std::pair<ex, int> as_power(const ex& factor) {
  if (!is_exactly_a<GiNaC::power>(factor) || !factor.op(1).info(GiNaC::info_flags::integer))
    return {factor, 1};
  return {factor.op(0), ex_to<GiNaC::numeric>(factor.op(1)).to_int()};
}

void require_moderate(const ex& coefficient) {
  if (is_exactly_a<GiNaC::numeric>(coefficient)) {
    const auto& number = ex_to<GiNaC::numeric>(coefficient);
    for (const GiNaC::numeric& part : {number.real(), number.imag()}) {
      if (part.numer().int_length() + part.denom().int_length() >
          static_cast<int>(limits::number_bits)) {
        throw InputError(
            fmt::format("a number grows beyond the limit of {} bits", limits::number_bits));
      }
    }
  }
  if (std::abs(as_power(coefficient).second) > limits::power)
    throw InputError(fmt::format("a power is beyond the limit of {}", limits::power));
  for (const ex& operand : coefficient) require_moderate(operand);
}

std::pair<Rational, Expr> split_number(const Expr& term) {
  if (term.is_number()) return {term.number(), 1};
  const std::vector<Expr>& factors = term.operands();
  if (term.kind() != Expr::Kind::product || !factors[0].is_number()) return {1, term};
  return {factors[0].number(), Expr::product({factors.begin() + 1, factors.end()})};
}

ex Coefficients::of(const Expr& formula) {
  const std::vector<Expr>& operands = formula.operands();
  GiNaC::exvector parts;
  switch (formula.kind()) {
    case Expr::Kind::number:
      return GiNaC::numeric(formula.number().get_str().c_str());
    case Expr::Kind::imaginary_unit:
      return GiNaC::I;
    case Expr::Kind::pi:
    case Expr::Kind::symbol:
      break;
    case Expr::Kind::sum:
      for (const Expr& term : operands) parts.push_back(of(term));
      return GiNaC::add(parts);
    case Expr::Kind::product:
      // A bracket stays whole, so that a formula cannot grow here.
      for (const Expr& factor : operands)
        parts.push_back(factor.kind() == Expr::Kind::sum ? atom_for(factor) : of(factor));
      return ex(GiNaC::mul(parts)).expand();
    case Expr::Kind::power:
      if (const auto exponent = operands[1].integer()) {
        ex base = of(operands[0]);
        if (is_exactly_a<GiNaC::add>(base)) base = atom_for(operands[0]);
        if (base.is_zero() && *exponent < 0) throw InputError("division by zero");
        return pow(base, *exponent).expand();
      }
      if (operands[0].is_number() && operands[0].number() > 0 && operands[1].is_number() &&
          operands[1].number().get_den() == 2) {
        const Rational& radicand = operands[0].number();
        const ex root = sqrt(of(Rational(radicand.get_num() * radicand.get_den())));
        return pow(root / of(Rational(radicand.get_den())), of(2 * operands[1])).expand();
      }
      break;
    case Expr::Kind::call:
      if (formula.name() == "conj") return conjugate(of(operands[0]));
      break;
  }
  return atom_for(formula);
}

ex Coefficients::atom_for(const Expr& formula) {
  const std::string text = to_string(formula);
  if (text.size() > limits::line_bytes) throw InputError("the formula is too large");
  if (const auto known = symbols_.find(text); known != symbols_.end()) return known->second;
  ex symbol = GiNaC::realsymbol(text);
  const CouplingOrders orders = orders_of(formula);
  symbols_.emplace(text, symbol);
  atoms_.emplace(symbol, Atom{formula, orders});
  if (is_complex(formula)) {
    const Expr conjugate = Expr::call("conj", {formula});
    const ex partner = GiNaC::realsymbol(to_string(conjugate));
    atoms_.emplace(partner, Atom{conjugate, orders});
    conjugates_[symbol] = partner;
    conjugates_[partner] = symbol;
  }
  return symbol;
}

/// It holds an i, or a root or the like that is not real at the values of the inputs.
bool Coefficients::is_complex(const Expr& formula) {
  const std::string& name = formula.name();
  if (formula.kind() == Expr::Kind::imaginary_unit) return true;
  if (formula.kind() == Expr::Kind::symbol) {
    if (!complex_parameters_.contains(name))
      complex_parameters_[name] = is_complex(theory_.model.parameters.at(name).value);
    return complex_parameters_[name];
  }
  if (name == "re" || name == "im" || name == "abs" || name == "arg") return false;
  for (const Expr& operand : formula.operands()) {
    if (is_complex(operand)) return true;
  }
  if (formula.kind() != Expr::Kind::power && formula.kind() != Expr::Kind::call) return false;
  constexpr int digits = 30;
  const WorkingPrecision precision(digits);
  return abs(Values(theory_.model.parameters).of(formula).im) > 0;
}

/// A parameter that states no order has that of its formula, and a sum that of its lowest terms.
CouplingOrders Coefficients::orders_of(const Expr& formula) {
  const std::vector<Expr>& operands = formula.operands();
  CouplingOrders result;
  switch (formula.kind()) {
    case Expr::Kind::number:
    case Expr::Kind::imaginary_unit:
    case Expr::Kind::pi:
      break;
    case Expr::Kind::symbol: {
      const std::string& name = formula.name();
      if (const auto& stated = theory_.traits.at(name).orders) return *stated;
      if (!parameter_orders_.contains(name))
        parameter_orders_[name] = orders_of(theory_.model.parameters.at(name).value);
      return parameter_orders_[name];
    }
    case Expr::Kind::sum:
      result = orders_of(operands[0]);
      for (std::size_t k = 1; k < operands.size(); ++k)
        result = lowest_orders(result, orders_of(operands[k]));
      break;
    case Expr::Kind::product:
      for (const Expr& factor : operands) add_orders(result, orders_of(factor), 1);
      break;
    case Expr::Kind::power:
      for (const auto& [name, power] : orders_of(operands[0])) {
        if (const auto whole = (power * operands[1]).integer())
          add_orders(result, {{name, 1}}, static_cast<int>(*whole));
      }
      break;
    case Expr::Kind::call:
      for (const char* linear : {"conj", "re", "im", "abs"}) {
        if (formula.name() == linear) return orders_of(operands[0]);
      }
  }
  return result;
}

Expr Coefficients::formula(const ex& coefficient) const {
  if (is_exactly_a<GiNaC::numeric>(coefficient)) {
    const auto& number = ex_to<GiNaC::numeric>(coefficient);
    return to_rational(number.real()) + to_rational(number.imag()) * Expr::i();
  }
  if (GiNaC::is_a<GiNaC::symbol>(coefficient)) return atom(coefficient).formula;
  std::vector<Expr> operands;
  for (const ex& operand : coefficient) operands.push_back(formula(operand));
  if (is_exactly_a<GiNaC::add>(coefficient)) return Expr::sum(in_order(operands));
  if (is_exactly_a<GiNaC::power>(coefficient))
    return pow(operands[1].integer() ? with_positive_lead(operands[0]) : operands[0], operands[1]);
  std::ranges::transform(operands, operands.begin(), with_positive_lead);
  const Expr product = Expr::product(operands);
  return product.kind() == Expr::Kind::product ? Expr::product(in_order(product.operands()))
                                               : product;
}

ex Coefficients::conjugate(const ex& coefficient) const {
  if (is_exactly_a<GiNaC::numeric>(coefficient)) return coefficient.conjugate();
  if (const auto partner = conjugates_.find(coefficient); partner != conjugates_.end())
    return partner->second;
  if (coefficient.nops() == 0) return coefficient;
  GiNaC::exvector parts;
  for (const ex& operand : coefficient) parts.push_back(conjugate(operand));
  if (is_exactly_a<GiNaC::power>(coefficient)) return pow(parts[0], parts[1]);
  return is_exactly_a<GiNaC::add>(coefficient) ? ex(GiNaC::add(parts)) : ex(GiNaC::mul(parts));
}

CouplingOrders Coefficients::orders(const ex& monomial) const {
  CouplingOrders result;
  for (const ex& factor : factors_of(monomial)) {
    const auto [base, exponent] = as_power(factor);
    if (GiNaC::is_a<GiNaC::symbol>(base)) add_orders(result, atom(base).orders, exponent);
  }
  return result;
}

ex Coefficients::truncated(const ex& coefficient) const {
  if (theory_.highest_orders.empty()) return coefficient;
  GiNaC::exvector terms = terms_of(coefficient);
  const auto dropped = std::erase_if(terms, [&](const ex& term) {
    CouplingOrders powers = orders(term);
    return std::ranges::any_of(theory_.highest_orders, [&](const auto& bound) {
      return powers[bound.first] > bound.second;
    });
  });
  return dropped == 0 ? coefficient : GiNaC::add(terms);
}

}  // namespace helicheck::lag
