#include "checks/diagnosis/hypotheses.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/model/vertex_groups.h"

namespace helicheck {
namespace {

using Hypotheses = std::vector<Hypothesis>;

void add_whole(Knob& knob, const Model& model, int vertex) {
  for (int term = 0; term < std::ssize(model.vertices[vertex].terms); ++term)
    knob.terms.emplace(vertex, term);
}

/// The terms of a vertex, by coupling and Lorentz or colour structure.
std::vector<Knob> parts_of(const Model& model, const Hypothesis& whole) {
  std::vector<Knob> parts;
  for (const auto& [vertex, term] : whole.knobs[0].terms) {
    const std::string& coupling = model.vertices[vertex].terms[term].coupling_name;
    const std::string name = fmt::format("term {}", parts.size() + 1);
    parts.push_back(
        {coupling.empty() ? name : fmt::format("{} ({})", name, coupling), {{vertex, term}}});
  }
  return parts;
}

Hypotheses single_terms(const Model& model, const Hypotheses& vertices) {
  Hypotheses result;
  for (const Hypothesis& whole : vertices) {
    if (whole.knobs[0].terms.size() == 1) continue;
    for (const Knob& part : parts_of(model, whole)) {
      result.push_back(
          {whole.name, whole.particles, fmt::format("{}, {}", whole.subject, part.name), {part}});
    }
  }
  return result;
}

Hypotheses all_terms(const Model& model, const Hypotheses& vertices) {
  constexpr std::size_t most_terms = 12;
  Hypotheses result;
  for (Hypothesis whole : vertices) {
    whole.knobs = parts_of(model, whole);
    if (whole.knobs.size() > 1 && whole.knobs.size() <= most_terms)
      result.push_back(std::move(whole));
  }
  return result;
}

Hypotheses conjugate_pairs(const Model& model, const Hypotheses& vertices) {
  std::map<Legs, const Hypothesis*> seen;
  Hypotheses result;
  for (const Hypothesis& second : vertices) {
    const Legs legs = sorted(model.vertices[*second.vertices().begin()].particles);
    if (const auto first = seen.find(conjugate(model, legs));
        first != seen.end() && first->first != legs) {
      Hypothesis& pair = result.emplace_back(*first->second);
      pair.subject += ", with its conjugate " + second.subject;
      pair.knobs[0].terms.insert(second.knobs[0].terms.begin(), second.knobs[0].terms.end());
    }
    seen.emplace(legs, &second);
  }
  return result;
}

Hypotheses shared_couplings(const Model& model) {
  std::map<std::string, Knob> by_name;
  for (int vertex = 0; vertex < std::ssize(model.vertices); ++vertex) {
    const std::vector<VertexTerm>& terms = model.vertices[vertex].terms;
    for (int term = 0; term < std::ssize(terms); ++term)
      by_name[terms[term].coupling_name].terms.emplace(vertex, term);
  }
  Hypotheses result;
  for (const auto& [name, knob] : by_name) {
    if (name.empty() || knob.terms.size() == 1) continue;
    const Vertex& first = model.vertices[knob.terms.begin()->first];
    Hypothesis& coupling = result.emplace_back(
        Hypothesis{name, pdg_codes(model, listed_particles(model, first.particles)), "", {knob}});
    const std::size_t others = coupling.vertices().size() - 1;
    coupling.subject = fmt::format("the coupling {} of {}", name, label_of(model, first));
    if (others > 0) coupling.subject += fmt::format(" and {} more", others);
  }
  return result;
}

/// The sectors to which a vertex of a spin-2 particle with these other legs belongs. The first
/// names divide the vertices between them.
std::vector<std::string> sectors_of(const std::vector<const Particle*>& others) {
  const auto fermion = std::ranges::find(others, Spin::fermion, &Particle::spin);
  if (fermion != others.end()) {
    const int code = std::abs((*fermion)->pdg);
    if (code <= 6) return {code > 4 ? "third-generation quark" : "light quark", "quark", "fermion"};
    if (code < 11 || code > 16) return {"other fermion", "fermion"};
    return {"lepton", std::array{"electron", "muon", "tau"}[(code - 11) / 2], "fermion"};
  }
  const auto all = [&](const auto& matches) { return std::ranges::all_of(others, matches); };
  if (all([](const Particle* p) { return p->pdg == 21; })) return {"gluon"};
  if (!all([](const Particle* p) { return p->colour == 1; })) return {"coloured boson"};
  if (all([](const Particle* p) { return p->spin == Spin::scalar; }))
    return {"electroweak boson", "scalar"};
  return {"electroweak boson"};
}

struct Sectors {
  Hypotheses single;
  Hypotheses together;
};

void add_sectors(Sectors& result, const Model& model, int tensor) {
  std::map<std::string, Knob> knobs;
  std::map<std::string, std::vector<int>> examples;
  std::set<std::string> dividing;
  for (int vertex = 0; vertex < std::ssize(model.vertices); ++vertex) {
    const std::vector<int>& legs = model.vertices[vertex].particles;
    std::vector<const Particle*> others;
    for (const int leg : legs) {
      if (leg != tensor) others.push_back(&model.particles[leg]);
    }
    if (others.size() + 1 != legs.size()) continue;
    const std::vector<std::string> names = sectors_of(others);
    dividing.insert(names[0]);
    for (const std::string& name : names) {
      add_whole(knobs.emplace(name, Knob{name + " sector"}).first->second, model, vertex);
      examples.emplace(name, pdg_codes(model, listed_particles(model, legs)));
    }
  }
  if (dividing.size() < 2) return;
  for (const auto& [name, knob] : knobs)
    result.single.push_back({knob.name, examples.at(name), knob.name, {knob}, true});
  // Only ratios can be found, so one sector stays as it is.
  const std::string unit =
      dividing.contains("electroweak boson") ? "electroweak boson" : *dividing.rbegin();
  Hypothesis all{
      "sectors of " + model.particles[tensor].name, {model.particles[tensor].pdg}, "", {}, true};
  all.subject = fmt::format("the couplings of {} differ by sector; against the {} sector",
                            model.particles[tensor].name, unit);
  for (const std::string& name : dividing) {
    if (name != unit) all.knobs.push_back(knobs.at(name));
  }
  result.together.push_back(std::move(all));
}

Hypotheses operator+(Hypotheses a, const Hypotheses& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

}  // namespace

std::set<int> Hypothesis::vertices() const {
  std::set<int> result;
  for (const Knob& knob : knobs) {
    for (const auto& [vertex, term] : knob.terms) result.insert(vertex);
  }
  return result;
}

Hypotheses single_vertices(const Model& model) {
  Hypotheses result;
  for (int index = 0; index < std::ssize(model.vertices); ++index) {
    const Vertex& vertex = model.vertices[index];
    const std::string subject =
        label_of(model, vertex) + (vertex.place.empty() ? "" : ", " + vertex.place);
    if (result.empty() || result.back().subject != subject) {
      result.push_back({vertex.name,
                        pdg_codes(model, listed_particles(model, vertex.particles)),
                        subject,
                        {Knob{}}});
    }
    add_whole(result.back().knobs[0], model, index);
  }
  return result;
}

std::vector<Hypotheses> hypotheses_by_width(const Model& model) {
  const Hypotheses vertices = single_vertices(model);
  Sectors sectors;
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (model.particles[particle].spin == Spin::tensor) add_sectors(sectors, model, particle);
  }
  return {vertices, single_terms(model, vertices) + conjugate_pairs(model, vertices),
          sectors.single + shared_couplings(model), all_terms(model, vertices) + sectors.together};
}

}  // namespace helicheck
