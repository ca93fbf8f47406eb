#include "checks/model/vertex_groups.h"

#include <fmt/core.h>

#include <algorithm>

namespace helicheck {

Legs sorted(std::vector<int> particles) {
  std::ranges::sort(particles);
  return particles;
}

Legs conjugate(const Model& model, const Legs& legs) {
  Legs result;
  for (const int particle : legs) result.push_back(model.antiparticle(particle));
  return sorted(result);
}

Legs canonical(const Model& model, const Legs& legs) {
  return std::min(legs, conjugate(model, legs));
}

std::map<Legs, std::vector<int>> vertices_by_legs(const Model& model) {
  std::map<Legs, std::vector<int>> groups;
  for (int vertex = 0; vertex < std::ssize(model.vertices); ++vertex) {
    groups[sorted(model.vertices[vertex].particles)].push_back(vertex);
  }
  return groups;
}

std::vector<TermValue> term_values(const Model& model, const std::vector<int>& vertices,
                                   const std::vector<int>& particles,
                                   const VertexArguments& arguments, Values& values) {
  std::vector<TermValue> result;
  for (const int index : vertices) {
    const Vertex& vertex = model.vertices[index];
    const VertexArguments legs = seated(model, vertex, particles, arguments);
    for (int term = 0; term < std::ssize(vertex.terms); ++term) {
      result.push_back(
          {index, term, term_value(model, vertex.particles, vertex.terms[term], legs, values)});
    }
  }
  return result;
}

std::vector<int> listed_particles(const Model& model, const std::vector<int>& incoming) {
  std::vector<int> listed = incoming;
  for (int& particle : listed) particle = model.built_in ? particle : model.antiparticle(particle);
  return listed;
}

std::vector<int> pdg_codes(const Model& model, const std::vector<int>& particles) {
  std::vector<int> codes = particles;
  for (int& code : codes) code = model.particles[code].pdg;
  return codes;
}

std::string label_of(const Model& model, const Vertex& vertex) {
  return fmt::format("{} ({})", vertex.name,
                     model.names_of(listed_particles(model, vertex.particles)));
}

Model without_vanishing_terms(Model model) {
  constexpr int digits = 100;
  Values coarse(model.parameters);
  Values fine(model.parameters);
  // What rounding leaves of a zero changes with the precision; a true value does not.
  const auto vanishes = [&](const VertexTerm& term) {
    const WorkingPrecision low(digits);
    const Mp first = abs(coarse.of(term.coupling));
    const WorkingPrecision high(2 * digits);
    const Mp second = abs(fine.of(term.coupling));
    return second == 0 || second < first * power_of_ten(-digits / 2) ||
           (first == 0 && second < power_of_ten(-3 * digits / 2));
  };
  for (Vertex& vertex : model.vertices) std::erase_if(vertex.terms, vanishes);
  std::erase_if(model.vertices, [](const Vertex& vertex) { return vertex.terms.empty(); });
  return model;
}

}  // namespace helicheck
