#include "symbolic/lagrangian/couplings.h"

#include <algorithm>

#include "base/random.h"
#include "base/text.h"

namespace helicheck::lag {
namespace {

constexpr int generic_digits = 60;
constexpr int digits_of_identity = 40;

/// With a case distinction, what holds near one point need not hold elsewhere.
bool has_cases(const Expr& formula) {
  const std::string& name = formula.name();
  if (formula.kind() == Expr::Kind::call) {
    for (const char* piecewise : {"if", "and", "or", "not", "sign", "floor", "abs", "arg"}) {
      if (name == piecewise) return true;
    }
    const bool is_comparison = !in_name(name[0]);
    if (is_comparison) return true;
  }
  return std::ranges::any_of(formula.operands(), has_cases);
}

Rational small_random_number(Random& random) {
  constexpr long steps = 1'000'000'000'000;
  return fraction(steps + random.below(1'000'000'000) * 997L, 200 * steps);
}

/// Each input moves a little, so that the formulas stay in their domain.
Parameters generic_parameters(Parameters parameters, int point) {
  Random random(point);
  for (const Parameter& parameter : parameters.all()) {
    if (!parameter.input && !has_cases(parameter.value)) continue;
    const Rational shift = small_random_number(random);
    const bool keeps_size = parameter.input && !parameter.value.is_zero();
    parameters.set(parameter.name,
                   keeps_size ? parameter.value * Rational(1 + shift) : Expr(Rational(50 * shift)));
  }
  return parameters;
}

bool is_atom(const ex& factor) { return GiNaC::is_a<GiNaC::symbol>(factor); }

/// The number of factors when each power is written out.
int length_of(const ex& monomial) {
  int length = 0;
  for (const ex& factor : factors_of(monomial)) {
    if (const auto [base, exponent] = as_power(factor); is_atom(base)) length += std::abs(exponent);
  }
  return length;
}

/// By their text, which unlike GiNaC's order is the same in every run.
std::vector<ex> atoms_in(const ex& sum) {
  std::map<std::string, ex> named;
  for (auto node = sum.preorder_begin(); node != sum.preorder_end(); ++node) {
    if (is_atom(*node)) named.emplace(GiNaC::ex_to<GiNaC::symbol>(*node).get_name(), *node);
  }
  std::vector<ex> atoms;
  for (const auto& entry : named) atoms.push_back(entry.second);
  return atoms;
}

/// Writes cosine^2 as 1 - sine^2, and then takes out the powers of that as cosines again.
ex with_circle(const ex& sum, const ex& cosine, const ex& sine) {
  int power = sum.ldegree(cosine);
  ex rest = 0;
  for (int k = 0; k <= sum.degree(cosine) - power; ++k)
    rest += sum.coeff(cosine, power + k) * pow(cosine, k % 2) * pow(1 - sine * sine, k / 2);
  rest = rest.expand();
  while (!rest.is_zero() && rest.subs(sine == 1).is_zero() && rest.subs(sine == -1).is_zero()) {
    ex quotient = 0;
    for (int k = rest.ldegree(sine); k <= rest.degree(sine) - 2; ++k)
      quotient += ((rest.coeff(sine, k) + quotient.coeff(sine, k - 2)) * pow(sine, k)).expand();
    rest = quotient;
    power += 2;
  }
  return (rest * pow(cosine, power)).expand();
}

}  // namespace

CouplingWriter::CouplingWriter(const Theory& theory, Coefficients& coefficients)
    : theory_(theory),
      coefficients_(coefficients),
      precision_(generic_digits),
      generic_{generic_parameters(theory.model.parameters, 0),
               generic_parameters(theory.model.parameters, 1)},
      values_{Values(generic_[0]), Values(generic_[1])} {}

Complex<Mp> CouplingWriter::value(const ex& monomial, int point) {
  Complex<Mp> product = 1;
  for (const ex& factor : factors_of(monomial)) {
    const auto [entry, is_new] = atom_values_[point].try_emplace(factor);
    if (is_new) {
      const auto [base, exponent] = as_power(factor);
      Expr formula = coefficients_.formula(base);
      if (has_cases(formula)) {
        Random random(point, std::hash<std::string>()(to_string(formula)));
        formula = small_random_number(random);
      }
      entry->second = values_[point].of(pow(formula, exponent));
    }
    product *= entry->second;
  }
  return product;
}

bool CouplingWriter::vanishes(const ex& sum) {
  if (!GiNaC::is_exactly_a<GiNaC::add>(sum)) return sum.is_zero();
  for (const int point : {0, 1}) {
    Complex<Mp> total = 0;
    Mp least = -1;
    for (const ex& term : sum) {
      const Complex<Mp> part = value(term, point);
      total += part;
      if (abs(part) > 0 && (least < 0 || abs(part) < least)) least = abs(part);
    }
    // Against the smallest term, so that no term can hide behind the cancellation of large ones.
    if (!(abs(total) <= least * power_of_ten(-digits_of_identity))) return false;
  }
  return true;
}

/// An element of a matrix or a function of an angle: what mixing matrices are made of.
bool CouplingWriter::is_mixing(const ex& atom) const {
  Expr formula = coefficients_.atom(atom).formula;
  if (formula.kind() == Expr::Kind::call && formula.name() == "conj")
    formula = Expr(formula.operands()[0]);
  if (formula.kind() != Expr::Kind::symbol) return formula.kind() == Expr::Kind::call;
  return theory_.traits.at(formula.name()).in_array;
}

/// Sums over the elements of mixing matrices that come to zero, or to one, are replaced by that.
ex CouplingWriter::with_unitarity(const ex& sum) {
  std::map<ex, ex, GiNaC::ex_is_less> groups;
  for (const ex& term : terms_of(sum)) {
    ex others = 1;
    for (const ex& factor : factors_of(term)) {
      const ex base = as_power(factor).first;
      if (!GiNaC::is_exactly_a<GiNaC::numeric>(factor) && !(is_atom(base) && is_mixing(base)))
        others *= factor;
    }
    groups[others] += term / others;
  }
  ex result = 0;
  for (auto& [others, mixing] : groups) {
    if (GiNaC::is_exactly_a<GiNaC::add>(mixing)) {
      const ex content = mixing.integer_content();
      if (vanishes(mixing)) continue;
      for (const ex& unit : {content, -content}) {
        if (vanishes(mixing - unit)) mixing = unit;
      }
    }
    result += others * mixing;
  }
  return result.expand();
}

/// Puts in the formula of a parameter where that leaves fewer factors: e^2 v/sw^2 is 2 e mw/sw.
ex CouplingWriter::shortest(ex monomial) {
  for (const ex& atom : atoms_in(monomial)) {
    const Expr formula = coefficients_.atom(atom).formula;
    if (formula.kind() != Expr::Kind::symbol) continue;
    const Parameter& parameter = theory_.model.parameters.at(formula.name());
    if (parameter.input || parameter.value.kind() != Expr::Kind::product) continue;
    const ex definition = coefficients_.of(parameter.value);
    if (definition.is_zero() || GiNaC::is_exactly_a<GiNaC::add>(definition)) continue;
    const ex other = monomial * pow(definition / atom, monomial.degree(atom) > 0 ? 1 : -1);
    if (length_of(other) < length_of(monomial)) return shortest(other.expand());
  }
  return monomial;
}

/// Of a sum with rational numbers: its common factor times the rest.
ex CouplingWriter::factorised(const ex& sum) {
  ex rest = with_unitarity(sum);
  const std::vector<ex> atoms = atoms_in(rest);
  for (std::size_t first = 0; first < atoms.size(); ++first) {
    const ex& cosine = atoms[first];
    if (rest.is_zero() || rest.degree(cosine) - rest.ldegree(cosine) < 2) continue;
    for (std::size_t second = first + 1; second < atoms.size(); ++second) {
      const ex& sine = atoms[second];
      if (!vanishes(cosine * cosine + sine * sine - 1)) continue;
      const ex reduced = with_circle(rest, cosine, sine);
      if (terms_of(reduced).size() <= terms_of(rest).size()) rest = reduced;
    }
  }
  if (!GiNaC::is_exactly_a<GiNaC::add>(rest)) return shortest(rest);
  ex common = rest.integer_content();
  for (const ex& atom : atoms) common *= pow(atom, rest.ldegree(atom));
  const ex root = sqrt(ex(2));
  if (std::ranges::all_of(terms_of(rest), [&](const ex& term) { return term.has(root); }))
    common *= root;
  return shortest(common) * (rest / common).expand();
}

const std::vector<Coupling>& CouplingWriter::couplings(const ex& coefficient) {
  const auto [entry, is_new] = known_.try_emplace(coefficient);
  if (!is_new || vanishes(coefficient)) return entry->second;
  require_moderate(coefficient);
  // The i goes aside, since GiNaC's polynomial algebra is over the rationals.
  std::map<CouplingOrders, std::array<ex, 2>> parts;
  for (const ex& term : terms_of(coefficient)) {
    const ex last = factors_of(term).back();
    const GiNaC::numeric number =
        GiNaC::is_exactly_a<GiNaC::numeric>(last) ? GiNaC::ex_to<GiNaC::numeric>(last) : 1;
    auto& [real, imaginary] = parts[coefficients_.orders(term)];
    real += term / number * number.real();
    imaginary += term / number * number.imag();
  }
  for (const auto& [orders, part] : parts) {
    if (vanishes((part[0] + GiNaC::I * part[1]).expand())) continue;
    const auto written = [&](const ex& sum) {
      return vanishes(sum) ? Expr(0) : coefficients_.formula(factorised(sum));
    };
    const auto [number, formula] = split_number(written(part[0]) + Expr::i() * written(part[1]));
    if (number != 0) entry->second.push_back({number, formula, orders});
  }
  return entry->second;
}

}  // namespace helicheck::lag
