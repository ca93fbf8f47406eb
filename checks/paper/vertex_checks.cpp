#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "checks/compare.h"
#include "checks/paper/building_blocks.h"
#include "checks/paper/explicit_waves.h"

namespace helicheck::blocks {
namespace {

constexpr int vertex_draws = 2;

/// Off-shell spinors of both helicities, and arbitrary vectors.
Modes<Mp> random_modes(Spin spin, const FourVector<Mp>& p, Draws& draws) {
  const auto vector = [&] { return draws.basis.vector(draws.complex_vector()); };
  if (spin == Spin::scalar) return {};
  if (spin == Spin::vector) return {.vectors = {vector()}};
  if (spin == Spin::tensor) return {.vectors = {vector(), vector()}, .pairs = {{0, 1}}};
  const Number mass = sqrt(Number(dot(p, p)));
  return {.spinors = {draws.basis.spinor(p, mass, -1), draws.basis.spinor(p, mass, 1)}};
}

/// The arguments of a vertex function.
struct Legs {
  std::vector<Vector<Mp>> momenta;
  std::vector<Modes<Mp>> modes;

  void add(Spin spin, const FourVector<Mp>& p, Draws& draws) {
    momenta.push_back(draws.basis.vector(p));
    modes.push_back(random_modes(spin, p, draws));
  }

  const ExplicitVector& p(int leg) const { return momenta[leg].components; }
  const ExplicitVector& epsilon(int leg, int which = 0) const {
    return modes[leg].vectors[which].components;
  }

  Numbers value(const Term& term, Values& values,
                const VertexFormula& formula = vertex_function<Mp>) const {
    VertexLegs<Mp> legs;
    legs.reserve(modes.size());
    for (std::size_t leg = 0; leg < modes.size(); ++leg) legs.push_back({momenta[leg], modes[leg]});
    return formula(term, legs, values);
  }

  /// Of a function of bosons with a mass of 1.
  Number value(Function function) const {
    const Parameters none;
    Values values(none);
    return value({.function = function, .coupling = 1, .mass = 1}, values).front();
  }
};

Legs two_vectors_and(Spin spin, Draws& draws) {
  const FourVector<Mp> p0 = draws.momentum(3);
  const FourVector<Mp> p1 = draws.momentum(-0.5);
  Legs legs;
  legs.add(Spin::vector, p0, draws);
  legs.add(Spin::vector, p1, draws);
  legs.add(spin, -p0 - p1, draws);
  return legs;
}

std::vector<const Vertex*> rules_for(const Model& model, const std::vector<int>& particles) {
  std::vector<const Vertex*> rules;
  for (const Vertex& rule : model.vertices) {
    if (std::ranges::is_permutation(rule.particles, particles)) rules.push_back(&rule);
  }
  return rules;
}

/// The derived rule on each combination of the modes, the last leg running fastest.
Numbers derived_values(const Model& model, const std::vector<int>& particles, const Legs& legs,
                       VertexArguments arguments, Values& values, const Draws& draws) {
  const ExplicitWaves explicit_waves(draws.basis.frame());
  std::vector<Waves> waves;
  std::size_t combinations = 1;
  for (std::size_t leg = 0; leg < particles.size(); ++leg) {
    const bool is_row = model.particles[particles[leg]].is_antifermion();
    waves.push_back(explicit_waves.of(legs.modes[leg], is_row ? Side::row : Side::column));
    combinations *= waves.back().size();
  }
  Numbers table(combinations);
  for (std::size_t entry = 0; entry < combinations; ++entry) {
    for (std::size_t leg = particles.size(), rest = entry; leg-- > 0; rest /= waves[leg].size()) {
      arguments[leg].wave = waves[leg][rest % waves[leg].size()];
    }
    for (const Vertex* rule : rules_for(model, particles)) {
      table[entry] +=
          vertex_value(model, *rule, seated(model, *rule, particles, arguments), values);
    }
  }
  return table;
}

/// "QED=1 QTD=1"
std::string orders_text(const CouplingOrders& orders) {
  std::vector<std::string> pieces;
  for (const auto& [name, power] : orders) {
    if (power != 0) pieces.push_back(fmt::format("{}={}", name, power));
  }
  return joined(pieces, " ");
}

CheckResult failure(const Model& model, const std::vector<int>& particles, std::string detail) {
  return {.name = "vertex " + model.names_of(particles),
          .status = Status::fail,
          .detail = std::move(detail)};
}

}  // namespace

CheckResult check_vertex(const Model& model, const HandVertex& vertex, Draws& draws,
                         const VertexFormula& formula) {
  const std::vector<const Vertex*> rules = rules_for(model, vertex.particles);
  if (rules.empty()) return failure(model, vertex.particles, "it has no derived rule");
  for (const Vertex* rule : rules) {
    if (orders_text(rule->orders) == orders_text(vertex.orders)) continue;
    return failure(model, vertex.particles,
                   fmt::format("the vertex function has the orders {}, the derived rule {}",
                               orders_text(vertex.orders), orders_text(rule->orders)));
  }
  Values values(model.parameters);
  Comparison comparison;
  for (int draw = 0; draw < vertex_draws; ++draw) {
    const VertexArguments arguments = random_arguments(model, vertex.particles, draws.random);
    Legs legs;
    for (std::size_t leg = 0; leg < arguments.size(); ++leg) {
      legs.add(model.particles[vertex.particles[leg]].spin, arguments[leg].momentum, draws);
    }
    Waves factors;
    Waves tables;
    for (const Term& term : vertex.terms) {
      factors.push_back({values.of(term.coupling) * colour_value(term.colour, arguments)});
      tables.push_back(legs.value(term, values, formula));
    }
    comparison.add(outer_sum(factors, tables),
                   derived_values(model, vertex.particles, legs, arguments, values, draws));
  }
  return comparison.result("vertex " + model.names_of(vertex.particles), "the vertex function",
                           "the derived rule", draws.digits);
}

/// The graviton p2 xi is a change of coordinates. So the vertex must be the field equation of each
/// vector, times the Lie derivative of the other along xi.
CheckResult check_vvt_conservation(Function function, Draws& draws) {
  Legs legs = two_vectors_and(Spin::tensor, draws);
  legs.modes[2].vectors[0] = legs.momenta[2];
  const ExplicitVector& xi = legs.epsilon(2, 1);
  Number expected;
  for (const auto [a, b] : {std::array{0, 1}, {1, 0}}) {
    const ExplicitVector field_equation = (1 - dot(legs.p(a), legs.p(a))) * legs.epsilon(a) +
                                          dot(legs.p(a), legs.epsilon(a)) * legs.p(a);
    const ExplicitVector lie_derivative =
        dot(xi, legs.p(b)) * legs.epsilon(b) + dot(xi, legs.epsilon(b)) * legs.p(2);
    expected += dot(field_equation, lie_derivative);
  }
  return compare_lists("conservation of VVT", "the vertex", {legs.value(function)},
                       "the field equation", {expected}, draws.digits);
}

/// To first order in g = eta + kappa h, -sqrt(-g) (div A)^2/2 is
/// -kappa (d.A) [tr h (d.A)/4 + A.d tr h/2 - d.(h A)]. The KK scalar has h = omega eta.
CheckResult check_gauge_fixing_term(Function gauge_fixed, Function plain, Draws& draws) {
  const bool is_scalar = plain == Function::vvgs;
  const Legs legs = two_vectors_and(is_scalar ? Spin::scalar : Spin::tensor, draws);
  const auto h = [&](const ExplicitVector& a, const ExplicitVector& b) {
    if (is_scalar) return dot(a, b);
    const ExplicitVector& first = legs.epsilon(2, 0);
    const ExplicitVector& second = legs.epsilon(2, 1);
    return (dot(a, first) * dot(b, second) + dot(b, first) * dot(a, second)) / 2;
  };
  const Number trace = is_scalar ? 4 : dot(legs.epsilon(2, 0), legs.epsilon(2, 1));
  Number rule;
  for (const auto [a, b] : {std::array{0, 1}, {1, 0}}) {
    const ExplicitVector& field = legs.epsilon(b);
    rule += dot(legs.p(a), legs.epsilon(a)) *
            (trace * dot(legs.p(b), field) / 4 + trace * dot(legs.p(2), field) / 2 -
             h(legs.p(b) + legs.p(2), field));
  }
  const Mp factor_in_figure = is_scalar ? 1 : -0.5;
  return compare_lists(is_scalar ? "VVGS at xi = 1" : "VVT at xi = 1", "the vertex function",
                       {factor_in_figure * (legs.value(gauge_fixed) - legs.value(plain))},
                       "the Lagrangian", {rule}, draws.digits);
}

Results check_vertices(const Model& model, const std::vector<HandVertex>& vertices, Draws& draws) {
  Results results;
  std::set<const Vertex*> met;
  for (const HandVertex& vertex : vertices) {
    results.push_back(check_vertex(model, vertex, draws));
    for (const Vertex* rule : rules_for(model, vertex.particles)) {
      if (!met.insert(rule).second) {
        results.back() = failure(model, vertex.particles, "it is written twice");
      }
    }
  }
  for (const Vertex& rule : model.vertices) {
    if (!met.contains(&rule)) {
      results.push_back(failure(model, rule.particles, "it has no vertex function"));
    }
  }
  return results;
}

}  // namespace helicheck::blocks
