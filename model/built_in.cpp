#include "model/built_in.h"

#include <fmt/core.h>

#include <set>

#include "base/error.h"
#include "base/text.h"
#include "model/lagrangian/theory.h"
#include "model/tower_scales.h"

namespace helicheck {

bool is_built_in(std::string_view name) {
  const std::string lower = lowercase(name);
  return lower == "sm" || lower == "rs" || lower == "add";
}

Model built_in_fields(ModelRequest request) {
  request.name = lowercase(request.name);
  Model model = lag::read_theory(request).model;
  model.built_in = true;
  model.linear_in_kaluza_klein = true;
  // The user has no file to look at.
  Parameters placeless;
  for (Parameter parameter : model.parameters.all()) {
    parameter.place.clear();
    placeless.add(std::move(parameter));
  }
  model.parameters = std::move(placeless);
  return model;
}

void validate_built_in(Model& model) {
  const std::set<std::string> may_be_zero{"alpha_s", "mh",  "mt", "mb",   "mc",
                                          "mtau",    "mmu", "me", "m_phi"};
  for (const Parameter& parameter : model.parameters.all()) {
    if (!parameter.input || parameter.name == "sign") continue;
    const Rational& value = parameter.value.number();
    if (parameter.block == "DECAY" || may_be_zero.contains(parameter.name)) {
      if (value < 0) throw InputError(fmt::format("{} must not be negative", parameter.name));
    } else if (value <= 0) {
      throw InputError(fmt::format("{} must be positive", parameter.name));
    }
  }
  if (model.parameters.at("mw").value.number() >= model.parameters.at("mz").value.number()) {
    throw InputError("mw must be below mz, since sin^2(theta) = 1 - mw^2/mz^2");
  }
  if (model.tower) validate_tower(model);
}

}  // namespace helicheck
