#include <fmt/core.h>

#include "analysis/widths.h"
#include "base/certify.h"
#include "base/error.h"
#include "model/values.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/output/table.h"
#include "src/sample.h"
#include "symbolic/formula/formula.h"
#include "symbolic/print/printer.h"

namespace helicheck {
namespace {

/// The branching ratios need a few digits in hand.
constexpr int spare_digits = 4;

struct DecayChannel {
  std::string products;
  Mp width;
  /// Empty where traces cannot give one.
  std::string formula;
};

std::string formula_text(const Model& model, const Process& decay, const std::string& products) {
  try {
    const Expr formula = width_formula(model, decay);
    return Printer(Format::text, {formula}).expression(formula);
  } catch (const Unsupported& error) {
    warn(fmt::format("no formula for {}: {}", products, error.what()));
    return "";
  }
}

/// The widest first.
std::vector<DecayChannel> channels_of(const Model& model, int parent, Method method, int digits) {
  std::vector<DecayChannel> channels;
  for (const Process& decay : two_body_channels(model, parent)) {
    const auto element = make_matrix_element(method, model, decay);
    const Mp width = certified_value([&] { return two_body_width(model, decay, *element); },
                                     digits + spare_digits, input_digits_of(model.parameters));
    const std::string products = model.names_of({decay.particles[1], decay.particles[2]});
    if (width != 0) channels.push_back({products, width, formula_text(model, decay, products)});
  }
  std::ranges::stable_sort(channels, std::greater(), [](const DecayChannel& channel) {
    return Mp(to_decimal(channel.width, 12));
  });
  return channels;
}

int run_width(const Arguments& arguments) {
  const Model model = load_requested_model(arguments.model_request());
  const int parent = model.particle_named(arguments.text("PARTICLE"));
  const Particle& particle = model.particles[parent];
  if (particle.massless())
    throw InputError(fmt::format("{} is massless, so it has no width", particle.name));
  const int digits = arguments.digits();
  const WorkingPrecision precision(digits + 20);
  const Method method = method_of(arguments);
  const std::vector<DecayChannel> channels = channels_of(model, parent, method, digits);
  Mp total = 0;
  for (const DecayChannel& channel : channels) total += channel.width;

  Json result = result_of(model);
  result.update({{"particle", particle.name},
                 {"method", to_string(method)},
                 {"digits", digits},
                 {"total", to_decimal(total, digits)},
                 {"channels", Json::array()}});
  Table table({"channel", "width/GeV", "branching", "formula"});
  for (const auto& [products, width, formula] : channels) {
    const std::array text{to_decimal(width, digits), to_decimal(width / total, digits)};
    result["channels"].push_back({{"final", products},
                                  {"width", text[0]},
                                  {"branching", text[1]},
                                  {"formula", formula.empty() ? Json() : Json(formula)}});
    table.add({products, text[0], text[1], formula});
  }
  table.add({"total", to_decimal(total, digits)});
  if (channels.empty()) warn(fmt::format("{} has no open two-body channel", particle.name));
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
