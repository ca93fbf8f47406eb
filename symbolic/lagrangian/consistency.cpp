#include "symbolic/lagrangian/consistency.h"

#include <algorithm>
#include <set>

#include "symbolic/lagrangian/feynman_rules.h"
#include "symbolic/lagrangian/vertex_builder.h"

namespace helicheck::lag {
namespace {

/// A theory in flat space, with GiNaC locked.
struct FlatTheory {
  FlatTheory(const Theory& of, const Model& particles,
             const std::optional<GaugeVariation>& variation)
      : theory(of),
        algebra(of, particles, variation ? variation->parameters : std::vector<int>{},
                limits::lagrangian_work),
        expansion(of, algebra, {.variation = variation}),
        writer(of, algebra.coefficients()) {}

  std::vector<Summand> summands() {
    std::vector<Summand> all;
    for (const Node& term : theory.terms)
      std::ranges::move(expansion.summands(term), std::back_inserter(all));
    return all;
  }

  std::vector<Vertex> rules(const std::vector<Summand>& parts) {
    VertexBuilder builder(algebra, writer);
    for (const Summand& part : parts) {
      for (const auto& [monomial, coefficient] : part.terms) {
        if (field_count(monomial) > 0) builder.add(monomial, coefficient, part.formula->place);
      }
    }
    return builder.vertices();
  }

  std::scoped_lock<std::mutex> lock{ginac_mutex()};
  const Theory& theory;
  TensorAlgebra algebra;
  Expansion expansion;
  CouplingWriter writer;
};

}  // namespace

std::vector<Vertex> antihermitian_rules(const Theory& theory) {
  FlatTheory flat(theory, theory.model, {});
  std::vector<Summand> parts = flat.summands();
  for (Summand& part : parts) {
    FieldTensor term{.components = {{{}, part.terms}}};
    flat.algebra.add(term, flat.algebra.conjugate(term), -1);
    part.terms = std::move(term.components[{}]);
  }
  return flat.rules(parts);
}

GaugeChange gauge_change(Theory theory, int group) {
  // A term with many scalars gives short vertices by their vacuum values, which play no part here.
  if (theory.most_legs && !acts_on_particles(theory, group))
    theory.most_legs = std::max(*theory.most_legs, limits::legs);
  GaugeChange change{.particles = theory.model, .terms = {}, .left_out = {}};
  std::vector<Particle>& particles = change.particles.particles;
  const GaugeGroup::Kind kind = theory.groups[group].kind;
  const int first_parameter = static_cast<int>(particles.size());
  const auto new_scalar = [&](const std::string& name, int colour) {
    const int position = static_cast<int>(particles.size());
    particles.push_back({.name = name, .antiparticle = position + 1, .colour = colour});
    particles.push_back({.name = name + '*',
                         .antiparticle = position,
                         .colour = colour == 1 || colour == 8 ? colour : -colour});
    return position;
  };
  GaugeVariation variation{group, {}, new_scalar};
  for (int k = 0; k < (kind == GaugeGroup::Kind::su2 ? 3 : 1); ++k) {
    variation.parameters.push_back(first_parameter + k);
    particles.push_back({.name = "theta",
                         .antiparticle = first_parameter + k,
                         .colour = kind == GaugeGroup::Kind::colour ? 8 : 1});
  }
  FlatTheory flat(theory, change.particles, variation);
  for (Summand& part : flat.summands()) {
    if (!acts_on_particles(theory, group) &&
        std::ranges::any_of(theory.fields_in(*part.formula), &Field::after_breaking)) {
      change.left_out.push_back(part.formula->place);
      continue;
    }
    std::erase_if(part.terms, [&](const auto& term) {
      return std::ranges::none_of(term.first.bosons, [&](const FieldFactor& boson) {
        return std::ranges::count(variation.parameters, boson.particle) > 0;
      });
    });
    change.terms.push_back({part.formula->place, flat.rules({part})});
  }
  return change;
}

FreeRules free_rules(Theory theory) {
  theory.most_legs = 2;
  FreeRules result;
  result.given = [&] {
    FlatTheory flat(theory, theory.model, {});
    return flat.rules(flat.summands());
  }();
  theory.terms.clear();
  theory.groups.clear();
  for (const auto& [name, field] : theory.fields) {
    if (!field.particle) continue;
    const Place& place = field.name.place;
    theory.terms.push_back(
        {Node::Kind::call, place, "kinetic", {}, {{Node::Kind::name, place, name}}});
  }
  FlatTheory flat(theory, theory.model, {});
  result.canonical = flat.rules(flat.summands());
  return result;
}

std::vector<DimensionedProduct> dimensioned_products(const Theory& theory) {
  FlatTheory flat(theory, theory.model, {});
  std::vector<DimensionedProduct> products;
  for (const Summand& part : flat.summands()) {
    // Sorted by their text, so that the report is the same in every run.
    std::map<std::pair<Rational, std::string>, Expr> distinct;
    for (const auto& [monomial, coefficient] : part.terms) {
      Rational dimension = 0;
      for_each_field(monomial, [&](const FieldFactor& field) {
        const bool fermion = theory.model.particles[field.particle].is_fermion();
        dimension += fraction(fermion ? 3 : 2, 2) + field.derivatives.size();
      });
      for (const ex& term : terms_of(coefficient)) {
        const Expr formula = split_number(flat.algebra.coefficients().formula(term)).second;
        distinct.emplace(std::pair(-dimension, to_string(formula)), formula);
      }
    }
    for (const auto& [key, formula] : distinct)
      products.push_back({part.formula->place, formula, -key.first});
  }
  return products;
}

}  // namespace helicheck::lag
