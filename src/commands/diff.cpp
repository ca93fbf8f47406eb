#include "checks/model/diff.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/lagrangian/lagrangian_diff.h"
#include "model/lagrangian/sources.h"
#include "src/commands/commands.h"
#include "src/output/json.h"

namespace helicheck {
namespace {

/// Inputs that agree only to the rounding of a card must not show as differences.
constexpr int default_digits = 8;

bool has_parameter(const Model& model, const Setting& setting) {
  return std::ranges::any_of(model.parameters.all(), [&](const Parameter& parameter) {
    return lowercase(parameter.name) == lowercase(setting.name);
  });
}

/// A setting goes to each model that has the parameter.
std::array<Model, 2> load_both(const Arguments& arguments) {
  std::array<ModelRequest, 2> requests{arguments.model_request(), arguments.model_request()};
  requests[0].name = arguments.text("A");
  requests[1].name = arguments.text("B");
  // Widths are not compared, so they must not enter the couplings.
  for (ModelRequest& request : requests) request.width_scheme = WidthScheme::s_channel;
  if (arguments.has("--set")) {
    const std::array plain{load_model({requests[0].name}), load_model({requests[1].name})};
    for (const int side : {0, 1}) {
      std::erase_if(requests[side].settings, [&](const Setting& setting) {
        return !has_parameter(plain[side], setting) && has_parameter(plain[1 - side], setting);
      });
    }
  }
  return {load_requested_model(requests[0]), load_requested_model(requests[1])};
}

void print_diff_as_json(const std::array<Model, 2>& models, const ModelDiff& diff) {
  Json result = result_of(models[0]);
  const Json second = result_of(models[1]);
  result["other_model"] = second["model"];
  result["other_parameters"] = second["parameters"];
  result["differences"] = Json::array();
  for (const Difference& difference : diff.differences) {
    result["differences"].push_back(
        {{"particles", difference.particles}, {"detail", difference.detail}});
  }
  result["agreeing"] = diff.agreeing;
  result["not_compared"] = diff.not_compared;
  result["notes"] = diff.notes;
  print_json(result);
}

Setting mapping_from(const std::string& text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos)
    throw InputError("--map", "expected NAME=FORMULA but found " + quoted_text(text));
  return {std::string(trimmed(text.substr(0, sign))), text.substr(sign + 1)};
}

ModelDiff diff_as_asked(const Arguments& arguments, const std::array<Model, 2>& models,
                        const CheckOptions& options) {
  const std::array requests{models[0].request, models[1].request};
  if (!lag::names_a_lagrangian(requests[0].name) && !lag::names_a_lagrangian(requests[1].name)) {
    if (arguments.has("--map") || arguments.has("--without"))
      throw InputError("--map and --without need a Lagrangian file for one of the models");
    return diff_models(models[0], models[1], options);
  }
  LagrangianDiffChoices choices{.without = arguments.all("--without")};
  for (const std::string& text : arguments.all("--map"))
    choices.mapping.push_back(mapping_from(text));
  return diff_with_lagrangian(requests, choices, options);
}

int run_diff(const Arguments& arguments) {
  if (arguments.has("--model"))
    throw InputError("diff takes its two models as arguments, not by --model");
  const std::array<Model, 2> models = load_both(arguments);
  const int digits = arguments.digits(default_digits);
  const ModelDiff diff =
      diff_as_asked(arguments, models, {.digits = digits, .seed = arguments.seed()});
  if (arguments.json()) {
    print_diff_as_json(models, diff);
  } else {
    for (const Difference& difference : diff.differences) fmt::print("{}\n", difference.detail);
    for (const std::string& note : diff.notes) fmt::print("note: {}\n", note);
    const std::size_t count = diff.differences.size();
    fmt::print("{} difference{}; {} vertices agree to {} digits{}\n",
               count == 0 ? "no" : std::to_string(count), count > 1 ? "s" : "", diff.agreeing,
               digits,
               diff.not_compared == 0 ? "" : fmt::format("; {} not compared", diff.not_compared));
  }
  if (!diff.differences.empty()) return exit_check_failed;
  return diff.not_compared == 0 ? exit_done : exit_incomplete;
}

}  // namespace

Command diff_command() {
  return {
      "diff",
      "Compare two models vertex by vertex",
      {"helicheck export my_model --model rs && helicheck diff my_model rs"},
      {{"A", "", "sm, rs, add, a .lag file, or a UFO as folder or tarball",
        Option::Count::required},
       {"B", "", "the model to compare it with", Option::Count::required},
       {"--map", "NAME=FORMULA", "give an input of the Lagrangian in the other model's parameters",
        Option::Count::repeated},
       {"--without", "ORDER", "with a Lagrangian, leave out the vertices of this coupling order",
        Option::Count::repeated}},
      run_diff};
}

}  // namespace helicheck
