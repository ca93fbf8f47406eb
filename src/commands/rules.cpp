#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "symbolic/print/rule_printer.h"

namespace helicheck {
namespace {

/// The vertices that have all these particles, each as often as it is named.
std::vector<Vertex> vertices_with(const Model& model, const std::vector<std::string>& names) {
  std::vector<int> wanted;
  for (const std::string& argument : names) {
    for (const auto name : words(argument)) wanted.push_back(model.particle_named(name));
  }
  std::vector<Vertex> found;
  std::ranges::copy_if(model.vertices, std::back_inserter(found), [&](const Vertex& vertex) {
    return std::ranges::all_of(wanted, [&](int particle) {
      return std::ranges::count(vertex.particles, particle) >= std::ranges::count(wanted, particle);
    });
  });
  if (found.empty() && !wanted.empty()) {
    throw InputError(fmt::format("no vertex of the model {} has the incoming particles {}",
                                 model.request.name, model.names_of(wanted)));
  }
  return found;
}

/// The custom propagators of the particles of these vertices.
std::vector<Vertex> propagators_at(const Model& model, const std::vector<Vertex>& vertices) {
  std::set<int> carried;
  for (const Vertex& vertex : vertices) {
    for (const int particle : vertex.particles) {
      const Particle& leg = model.particles[particle];
      if (leg.propagator) carried.insert(leg.pdg < 0 ? leg.antiparticle : particle);
    }
  }
  std::vector<Vertex> rules;
  rules.reserve(carried.size());
  for (const int particle : carried) rules.push_back(propagator_rule(model, particle));
  return rules;
}

Json vertex_json(const Model& model, const Vertex& vertex) {
  Json result{{"name", vertex.name}};
  for (const int particle : vertex.particles) {
    result["particles"].push_back(model.particles[particle].name);
    result["pdg"].push_back(model.particles[particle].pdg);
  }
  result["orders"] = vertex.orders;
  if (!vertex.place.empty()) result["place"] = vertex.place;
  if (!vertex.unsupported.empty()) result["unsupported"] = vertex.unsupported;
  result["terms"] = Json::array();
  for (const VertexTerm& term : vertex.terms) {
    if (!vertex.unsupported.empty()) break;
    result["terms"].push_back({{"coupling", to_string(term.coupling)},
                               {"structure", structure_text(model, vertex, term)}});
    if (term.form_factor != 1)
      result["terms"].back()["form_factor"] = form_factor_text(term.form_factor);
  }
  return result;
}

int run_rules(const Arguments& arguments) {
  const Format format = format_named(arguments.choice("--format", format_names()));
  const Model model = load_requested_model(arguments.model_request());
  const std::vector<Vertex> vertices = vertices_with(model, arguments.all("PARTICLE"));
  const std::vector<Vertex> propagators = propagators_at(model, vertices);
  std::vector<Vertex> all = vertices;
  all.insert(all.end(), propagators.begin(), propagators.end());
  if (!arguments.json()) {
    fmt::print("{}", rules_file(format, model, all));
    return exit_done;
  }
  Json result = result_of(model);
  result["rules"] = Json::array();
  for (const Vertex& vertex : vertices) result["rules"].push_back(vertex_json(model, vertex));
  for (const Vertex& rule : propagators) result["propagators"].push_back(vertex_json(model, rule));
  if (format != Format::text) result["code"] = rules_file(format, model, all);
  print_json(result);
  return exit_done;
}

}  // namespace

Command rules_command() {
  return {"rules",
          "Print the Feynman rules of a model",
          {"helicheck rules e+ e- grav", "helicheck rules g --model sm --format latex"},
          {{"PARTICLE", "", "only the vertices that have all of these", Option::Count::list},
           {"--format", "FORMAT", joined(format_names(), ", ")}},
          run_rules};
}

}  // namespace helicheck
