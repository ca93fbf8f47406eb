#include "analysis/vanishing_rules.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "analysis/explicit_rule.h"

namespace helicheck {
namespace {

bool has_an_epsilon(const VertexTerm& term) {
  return std::ranges::any_of(term.lorentz,
                             [](const LorentzTerm& product) { return !product.epsilons.empty(); });
}

/// Its number, and the text of the rest.
std::pair<Rational, std::string> number_and_rest(const Expr& coupling) {
  const std::vector<Expr>& factors = coupling.operands();
  if (coupling.kind() != Expr::Kind::product || !factors[0].is_number())
    return {1, to_string(coupling)};
  return {factors[0].number(), to_string(Expr::product({factors.begin() + 1, factors.end()}))};
}

}  // namespace

void drop_vanishing_epsilons(Model& model) {
  // At random arguments of size 1, a polynomial with small coefficients is this small only if it is
  // zero. The couplings stay out of it, so nothing depends on their values.
  const WorkingPrecision precision(60);
  const Mp rounding = power_of_ten(-45);
  Random random(1);
  for (Vertex& vertex : model.vertices) {
    if (std::ranges::none_of(vertex.terms, has_an_epsilon)) continue;
    const VertexArguments legs = random_arguments(model, vertex.particles, random, 1);
    std::map<std::string, std::pair<Complex<Mp>, Mp>> sums;
    for (const VertexTerm& term : vertex.terms) {
      if (!has_an_epsilon(term)) continue;
      const auto [number, rest] = number_and_rest(term.coupling);
      auto& [sum, size] = sums[rest];
      sum += to_mp(number) * colour_value(term.colour, legs) *
             lorentz_value(model, vertex.particles, term.lorentz, legs);
      size += abs(to_mp(number));
    }
    std::erase_if(vertex.terms, [&](const VertexTerm& term) {
      if (!has_an_epsilon(term)) return false;
      const auto& [sum, size] = sums.at(number_and_rest(term.coupling).second);
      return abs(sum) < size * rounding;
    });
  }
  std::erase_if(model.vertices, [](const Vertex& vertex) { return vertex.terms.empty(); });
}

}  // namespace helicheck
