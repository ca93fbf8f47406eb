#include "analysis/model_loader.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/widths.h"
#include "base/error.h"
#include "model/built_in.h"
#include "model/inputs.h"
#include "model/ufo/reader.h"
#include "symbolic/lagrangian/feynman_rules.h"

namespace helicheck {
namespace {

/// An automatic width becomes an input with this many digits.
constexpr int digits_of_width = 20;

/// The sum of the two-body widths of the particle that has this parameter for its width.
Mp computed_width(const Model& model, const std::string& name) {
  const auto parent = std::ranges::find(model.particles, Expr::symbol(name), &Particle::width);
  Mp total = 0;
  if (parent == model.particles.end()) return total;
  for (const Process& decay :
       two_body_channels(model, static_cast<int>(parent - model.particles.begin()))) {
    total += two_body_width(model, decay);
  }
  return total;
}

void warn_if_too_narrow(Model& model, const Model& evaluable, const std::string& name) {
  const Rational& given = model.parameters.at(name).value.number();
  try {
    const Mp sum = computed_width(evaluable, name);
    if (to_mp(given) >= 0.999 * sum) return;
    model.warnings.push_back(
        fmt::format("the total width {} = {} GeV is below the sum of its partial widths, {} GeV, "
                    "so branching ratios exceed 1",
                    name, to_string(given), to_decimal(sum, 6)));
  } catch (const Unsupported&) {
    return;  // the sum is not known
  }
}

void settle_widths(Model& model, GivenWidths given) {
  // A width of zero is a choice, as for the gauge identities.
  std::erase_if(given.fixed,
                [&](const std::string& name) { return model.parameters.at(name).value.is_zero(); });
  if (given.fixed.empty() && given.automatic.empty()) return;
  Model evaluable = model;
  drop_zeros(evaluable);
  const WorkingPrecision precision(3 * digits_of_width);
  for (const std::string& name : given.automatic) {
    model.parameters.set(
        name, *parse_decimal(to_decimal(computed_width(evaluable, name), digits_of_width)));
  }
  for (const std::string& name : given.fixed) warn_if_too_narrow(model, evaluable, name);
}

Model load_built_in(const ModelRequest& request) {
  Model model = built_in_fields(request);
  model.vertices = derived_vertices(model);
  const GivenWidths widths = apply_inputs(model, {});
  validate_built_in(model);
  settle_widths(model, widths);
  return model;
}

Model load_ufo(const ModelRequest& request) {
  if (!ufo::names_a_file(request.name)) {
    throw InputError(unknown_name("model", request.name, {"sm", "rs", "add"}) +
                     ": it is not built in, and no folder or file has that name");
  }
  auto [model, context] = ufo::read_model(request);
  const GivenWidths widths = apply_inputs(model, context);
  ufo::settle_values(model);
  if (const auto defect = ckm_defect(model)) model.warnings.push_back(*defect);
  settle_widths(model, widths);
  return std::move(model);
}

}  // namespace

Model load_general_model(const ModelRequest& request) {
  return is_built_in(request.name) ? load_built_in(request) : load_ufo(request);
}

Model load_model(const ModelRequest& request) {
  Model model = load_general_model(request);
  drop_zeros(model);
  return model;
}

}  // namespace helicheck
