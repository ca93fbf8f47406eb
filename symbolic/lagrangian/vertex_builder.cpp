#include "symbolic/lagrangian/vertex_builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace helicheck::lag {
namespace {

using CoupledProducts = std::map<TensorProduct, Coupling>;

/// PL + PR = 1, in one chain after the other.
void join_chiralities(CoupledProducts& products) {
  const std::size_t chains = products.begin()->first.chains.size();
  for (std::size_t chain = 0; chain < chains; ++chain) {
    for (auto left = products.begin(); left != products.end();) {
      TensorProduct partner = left->first;
      const bool is_left = partner.chiralities[chain] == Chirality::left;
      partner.chiralities[chain] = Chirality::right;
      const auto right = products.find(partner);
      if (!is_left || right == products.end() || right->second != left->second) {
        ++left;
        continue;
      }
      partner.chiralities[chain] = Chirality::both;
      products.emplace(partner, left->second);
      products.erase(right);
      left = products.erase(left);
    }
  }
}

/// Makes the coefficients of the Lorentz structure coprime integers, the first of them positive.
void move_content_to_coupling(VertexTerm& term) {
  mpz_class numerator = 0;
  mpz_class denominator = 1;
  for (const LorentzTerm& product : term.lorentz) {
    numerator = gcd(numerator, product.coefficient.get_num());
    denominator = lcm(denominator, product.coefficient.get_den());
  }
  const Rational content(sgn(term.lorentz.front().coefficient) * numerator, denominator);
  for (LorentzTerm& product : term.lorentz) product.coefficient /= content;
  term.coupling = content * term.coupling;
}

std::vector<VertexTerm> vertex_terms(CoupledProducts products) {
  join_chiralities(products);
  std::vector<VertexTerm> terms;
  // Products of one colour are neighbours, so the search for a term starts at the first of those.
  std::ptrdiff_t same_colour = 0;
  for (const auto& [product, coupling] : products) {
    if (!terms.empty() && terms.back().colour != product.colour) same_colour = std::ssize(terms);
    auto term = std::ranges::find(terms.begin() + same_colour, terms.end(), coupling.formula,
                                  &VertexTerm::coupling);
    if (term == terms.end()) term = terms.insert(term, {coupling.formula, product.colour});
    LorentzTerm lorentz{coupling.number, product.dots, product.epsilons, product.chains};
    for (std::size_t k = 0; k < lorentz.chains.size(); ++k)
      lorentz.chains[k].chirality = product.chiralities[k];
    term->lorentz.push_back(std::move(lorentz));
  }
  std::ranges::for_each(terms, move_content_to_coupling);
  return terms;
}

/// "sm.lag:70, heft.lag:12"
std::string lines_of(const std::vector<Place>& places) {
  constexpr std::size_t most = 4;
  std::vector<std::string> lines;
  for (const Place& place : places) {
    const std::string& path = *place.file;
    lines.push_back(fmt::format("{}:{}", path.substr(path.find_last_of('/') + 1), place.line));
  }
  if (lines.size() > most) lines.resize(most + 1), lines.back() = "...";
  return joined(lines, ", ");
}

}  // namespace

void VertexBuilder::add(const Monomial& term, const ex& coefficient, const Place& place) {
  Terms& terms = terms_[legs_of(algebra_.particles(), term)];
  add_to(terms.sum, term, coefficient);
  const auto on_that_line = [&](const Place& other) {
    return other.line == place.line && other.file == place.file;
  };
  if (std::ranges::none_of(terms.places, on_that_line)) terms.places.push_back(place);
}

std::vector<Vertex> VertexBuilder::vertices() {
  std::vector<Vertex> result;
  for (const auto& [particles, terms] : terms_) {
    std::map<CouplingOrders, CoupledProducts> by_orders;
    located(terms.places.back(), [&, &sum = terms.sum] {
      RawRule rule;
      for (const auto& [term, coefficient] : sum) differentiate(algebra_, term, coefficient, rule);
      for (const auto& [product, coefficient] : rule) {
        for (const Coupling& coupling : writer_.couplings(coefficient))
          by_orders[coupling.orders].emplace(product, coupling);
      }
    });
    for (auto& [orders, products] : by_orders) {
      result.push_back(
          {"", particles, orders, vertex_terms(std::move(products)), lines_of(terms.places)});
    }
  }
  return result;
}

}  // namespace helicheck::lag
