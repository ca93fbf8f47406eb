#include <fmt/core.h>

#include "analysis/value_text.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/output/table.h"

namespace helicheck {
namespace {

void print_model_as_json(const Model& model, ValueTexts& texts) {
  Json result = result_of(model);
  for (const Particle& particle : model.particles) {
    result["particles"].push_back({{"name", particle.name},
                                   {"pdg", particle.pdg},
                                   {"antiparticle", model.particles[particle.antiparticle].name},
                                   {"spin", to_string(particle.spin)},
                                   {"colour", particle.colour},
                                   {"charge", particle.charge.get_str()},
                                   {"mass", texts.of(particle.mass)},
                                   {"width", texts.of(particle.width)}});
    if (particle.goldstone)
      result["particles"].back()["goldstone"] = model.particles[*particle.goldstone].name;
    if (particle.propagator) result["particles"].back()["custom_propagator"] = true;
    if (!particle.unsupported.empty())
      result["particles"].back()["unsupported"] = particle.unsupported;
  }
  result["derived"] = Json::object();
  for (const Parameter& parameter : model.parameters.all()) {
    if (parameter.input) continue;
    result["derived"][parameter.name] = texts.of(Expr::symbol(parameter.name));
  }
  if (!texts.bounds().empty()) result["bounds"] = texts.bounds();
  result["vertices"] = model.vertices.size();
  print_json(result);
}

std::string remark_on(const Model& model, const Particle& particle) {
  if (!particle.unsupported.empty()) return "not supported: " + particle.unsupported;
  if (particle.propagator) return "custom propagator";
  if (particle.goldstone)
    return "its Goldstone boson is " + model.particles[*particle.goldstone].name;
  if (particle.is_goldstone) return "Goldstone boson";
  return particle.is_fermion() && model.particles[particle.antiparticle].pdg == particle.pdg
             ? "Majorana fermion"
             : "";
}

Table particle_table(const Model& model, ValueTexts& texts) {
  Table table({"particle", "anti", "PDG", "spin", "colour", "charge", "mass/GeV", "width/GeV", ""});
  for (const Particle& particle : model.particles) {
    const Particle& anti = model.particles[particle.antiparticle];
    if (particle.pdg < anti.pdg) continue;
    table.add({particle.name, anti.name, std::to_string(particle.pdg), to_string(particle.spin),
               std::to_string(particle.colour), particle.charge.get_str(), texts.of(particle.mass),
               texts.of(particle.width), remark_on(model, particle)});
  }
  return table;
}

Table parameter_table(const Model& model, bool inputs, ValueTexts& texts) {
  Table table({inputs ? "input" : "derived", "value", ""});
  for (const Parameter& parameter : model.parameters.all()) {
    if (parameter.input != inputs) continue;
    const bool explained = inputs || !parameter.description.empty();
    table.add({parameter.name, texts.of(Expr::symbol(parameter.name)),
               explained ? parameter.description : "= " + to_string(parameter.value)});
  }
  if (inputs && model.tower) {
    table.add(
        {"kk_sum", to_string(*model.tower), "sum over a tower: exact, leading, grw or hewett"});
  }
  return table;
}

int run_model(const Arguments& arguments) {
  const Model model = load_requested_model(arguments.model_request());
  ValueTexts texts(model.parameters, arguments.digits());
  if (arguments.json()) {
    print_model_as_json(model, texts);
    return exit_done;
  }
  fmt::print("model {}: {} vertices\n\n{}\n{}\n{}", model.request.name, model.vertices.size(),
             particle_table(model, texts).text(), parameter_table(model, true, texts).text(),
             parameter_table(model, false, texts).text());
  if (model.tower && model.parameters.at("n").value.number() <= 2) {
    fmt::print("\nFor n <= 2 no constant relates lambda_t to ms; lambda_t = ms is a convention.\n");
  }
  return exit_done;
}

}  // namespace

Command model_command() {
  return {"model",
          "List the particles and parameters of a model, with their values",
          {"helicheck model --set n=3 --set md=2000"},
          {},
          run_model};
}

}  // namespace helicheck
