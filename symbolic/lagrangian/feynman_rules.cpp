#include "symbolic/lagrangian/feynman_rules.h"

#include <algorithm>

#include "symbolic/lagrangian/vertex_builder.h"

namespace helicheck::lag {
namespace {

/// A mistake in a definition is reported even if no term uses it.
void expand_definitions(const Theory& theory, Expansion& expansion) {
  for (const auto& [name, field] : theory.fields) {
    if (field.definition)
      expansion.value({Node::Kind::name, field.name.place, name, field.indices});
  }
  for (const GaugeGroup& group : theory.groups) expansion.value(group.coupling);
}

}  // namespace

std::mutex& ginac_mutex() {
  static std::mutex one_at_a_time;
  return one_at_a_time;
}

std::vector<Vertex> derive_vertices(const Theory& theory, std::size_t most_work) {
  const std::scoped_lock lock(ginac_mutex());
  const Model& model = theory.model;
  std::vector<int> gravitational;
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (model.particles[particle].kaluza_klein) gravitational.push_back(particle);
  }
  TensorAlgebra algebra(theory, model, gravitational, most_work);
  Expansion expansion(theory, algebra, {.gravity = true, .refuses_doubling = true});
  expand_definitions(theory, expansion);
  CouplingWriter writer(theory, algebra.coefficients());
  VertexBuilder builder(algebra, writer);
  for (const Node& term : theory.terms) {
    for (const Summand& summand : expansion.summands(term)) {
      for (const auto& [monomial, coefficient] : summand.terms) {
        if (field_count(monomial) >= 3) builder.add(monomial, coefficient, summand.formula->place);
      }
    }
  }
  std::vector<Vertex> vertices = builder.vertices();
  std::ranges::stable_sort(vertices, {}, [&](const Vertex& vertex) {
    const int last = vertex.particles.back();
    return std::pair(model.particles[last].kaluza_klein ? last : -1, vertex.particles.size());
  });
  int number = 0;
  for (auto vertex = vertices.begin(); vertex != vertices.end(); ++vertex) {
    if (vertex == vertices.begin() || vertex->particles != std::prev(vertex)->particles) ++number;
    vertex->name = "V_" + std::to_string(number);
  }
  return vertices;
}

}  // namespace helicheck::lag
