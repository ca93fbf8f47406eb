#include <fmt/core.h>

#include "analysis/decay_table.h"
#include "base/text.h"
#include "model/values.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/output/table.h"
#include "src/partial_width.h"
#include "src/sample.h"
#include "src/subprocess_loop.h"

namespace helicheck {
namespace {

int run_width(const Arguments& arguments) {
  const Model model = load_requested_model(arguments.model_request());
  if (plain_signs(arguments.text("PARTICLE")).find('>') != std::string::npos)
    return run_on_subprocesses(arguments, model, print_partial_width, {}, "PARTICLE");
  const int parent = model.particle_named(arguments.text("PARTICLE"));
  const Particle& particle = model.particles[parent];
  const WorkingPrecision precision(arguments.digits() + 20);
  const Method method = method_of(arguments);
  const bool three_body = arguments.has("--three-body");
  const auto [channels, total, digits, has_three_body, warnings] =
      decay_table(model, parent, method, arguments.digits(),
                  three_body ? DecayProducts::up_to_three : DecayProducts::two);
  for (const std::string& warning : warnings) warn(warning);

  Json result = result_of(model);
  result.update({{"particle", particle.name},
                 {"method", to_string(method)},
                 {"digits", digits},
                 {"proved", proves_digits(method) && !has_three_body},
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
    fmt::print("{}-body decays of {}  (model {}, mass {:.10g} GeV)\n\n{}",
               three_body ? "two- and three" : "two", particle.name, model.request.name,
               to_double(abs(Values(model.parameters).real(particle.mass))), table.text());
  }
  return exit_done;
}

}  // namespace

Command width_command() {
  return {"width",
          "Compute the widths and branching ratios of a particle",
          {"helicheck width grav --model rs --set m_grav=1000",
           "helicheck width h --model sm --three-body"},
          {{"PARTICLE", "", "a massive particle, or a decay such as \"t > b w+{0}\"",
            Option::Count::required},
           {"--three-body", "",
            "add the decays through a line that is too heavy to be made, as h > w+ e- ve~"},
           method_option()},
          run_width};
}

}  // namespace helicheck
