#include <fmt/core.h>

#include "analysis/decay_table.h"
#include "model/values.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/output/table.h"
#include "src/sample.h"

namespace helicheck {
namespace {

int run_width(const Arguments& arguments) {
  const Model model = load_requested_model(arguments.model_request());
  const int parent = model.particle_named(arguments.text("PARTICLE"));
  const Particle& particle = model.particles[parent];
  const int digits = arguments.digits();
  const WorkingPrecision precision(digits + 20);
  const Method method = method_of(arguments);
  const auto [channels, total, warnings] = decay_table(model, parent, method, digits);
  for (const std::string& warning : warnings) warn(warning);

  Json result = result_of(model);
  result.update({{"particle", particle.name},
                 {"method", to_string(method)},
                 {"digits", digits},
                 {"proved", proves_digits(method)},
                 {"total", to_decimal(total, digits)},
                 {"channels", Json::array()}});
  Table table({"channel", "width/GeV", "branching", "formula"});
  for (const auto& [products, width, branching, formula] : channels) {
    const std::array text{to_decimal(width, digits), to_decimal(branching, digits)};
    result["channels"].push_back({{"final", products},
                                  {"width", text[0]},
                                  {"branching", text[1]},
                                  {"formula", formula.empty() ? Json() : Json(formula)}});
    table.add({products, text[0], text[1], formula});
  }
  table.add({"total", to_decimal(total, digits)});
  if (arguments.json()) {
    print_json(result);
  } else {
    fmt::print("two-body decays of {}  (model {}, mass {:.10g} GeV)\n\n{}", particle.name,
               model.request.name, to_double(Values(model.parameters).real(particle.mass)),
               table.text());
  }
  return exit_done;
}

}  // namespace

Command width_command() {
  return {"width",
          "Compute the two-body widths and branching ratios of a particle",
          {"helicheck width grav --model rs --set m_grav=1000"},
          {{"PARTICLE", "", "a massive particle", Option::Count::required}, method_option()},
          run_width};
}

}  // namespace helicheck
