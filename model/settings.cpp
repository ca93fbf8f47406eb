#include "model/settings.h"

#include <fmt/core.h>

#include "base/error.h"
#include "base/text.h"
#include "model/formula_parser.h"

namespace helicheck {
namespace {

TowerSum parse_tower_sum(std::string_view text) {
  for (const TowerSum sum : {TowerSum::exact, TowerSum::leading, TowerSum::grw, TowerSum::hewett}) {
    if (to_string(sum) == lowercase(text)) return sum;
  }
  throw InputError(
      fmt::format("kk_sum is exact, leading, grw or hewett, not {}", quoted_text(text)));
}

}  // namespace

Setting parse_setting(std::string_view text) {
  const auto pieces = split(text, '=');
  if (pieces.size() != 2 || trimmed(pieces[0]).empty() || trimmed(pieces[1]).empty()) {
    throw InputError("--set", fmt::format("expected NAME=VALUE but found {}", quoted_text(text)));
  }
  return {std::string(trimmed(pieces[0])), std::string(trimmed(pieces[1]))};
}

Rational parse_exact_value(std::string_view text, std::string_view place) {
  const Expr value = parse_formula(text, place);
  if (value.is_number()) return value.number();
  throw InputError(place, fmt::format("{} is not a finite decimal or fraction", quoted_text(text)));
}

void apply_setting(Model& model, const Setting& setting) {
  if (model.tower && lowercase(setting.name) == "kk_sum") {
    model.tower = parse_tower_sum(setting.value);
    return;
  }
  const Parameter& parameter =
      model.parameters.named_by_user(setting.name, "model " + model.request.name);
  if (!parameter.input) {
    throw InputError(fmt::format("{} cannot be set: the model derives it as {}", parameter.name,
                                 to_string(parameter.value)));
  }
  model.parameters.set(parameter.name,
                       parse_exact_value(setting.value, "value of " + parameter.name));
}

}  // namespace helicheck
