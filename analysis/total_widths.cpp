#include "analysis/total_widths.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "analysis/decay_table.h"
#include "analysis/three_body.h"
#include "analysis/widths.h"
#include "base/error.h"

namespace helicheck {
namespace {

/// An automatic width becomes an input, with this many digits of its two-body part.
constexpr int digits_of_width = 20;

std::optional<int> particle_with_width(const Model& model, const std::string& name) {
  const auto found = std::ranges::find_if(model.particles, [&](const Particle& particle) {
    return particle.width == Expr::symbol(name) && !particle.is_goldstone;
  });
  if (found == model.particles.end()) return std::nullopt;
  return static_cast<int>(found - model.particles.begin());
}

Rational rounded_width(const Mp& width, int digits) {
  return require_decimal(to_decimal(width, digits), "a width");
}

/// The two-body widths come first, since the lines of three-body decays have them.
void compute_widths(Model& model, Model& evaluable, const std::set<std::string>& names) {
  for (const std::string& name : names) {
    const auto parent = particle_with_width(evaluable, name);
    model.parameters.set(
        name, rounded_width(parent ? two_body_total(evaluable, *parent, digits_of_width) : Mp(0),
                            digits_of_width));
  }
  for (const std::string& name : names)
    evaluable.parameters.set(name, model.parameters.at(name).value);
  for (const std::string& name : names) {
    const auto parent = particle_with_width(evaluable, name);
    if (!parent) continue;
    const Rational two_body = model.parameters.at(name).value.number();
    const ThreeBodyWidths more = three_body_widths(evaluable, *parent, two_body.get_d());
    model.parameters.set(
        name, Rational(two_body + rounded_width(more.total, digits_of_three_body_width)));
    std::vector<std::string> warnings = threshold_warnings(evaluable, *parent);
    warnings.insert(warnings.end(), more.warnings.begin(), more.warnings.end());
    for (const std::string& warning : warnings)
      model.warnings.push_back(fmt::format("{} = auto: {}", name, warning));
  }
}

void warn_if_too_narrow(Model& model, const Model& evaluable, const std::string& name) {
  const Rational& given = model.parameters.at(name).value.number();
  const auto parent = particle_with_width(evaluable, name);
  if (!parent) return;
  try {
    const Mp sum = two_body_total(evaluable, *parent, 6);
    if (abs(to_mp(given)) >= 0.999 * sum) return;
    model.warnings.push_back(
        fmt::format("the total width {} = {} GeV is below the sum of its partial widths, {} GeV, "
                    "so branching ratios exceed 1",
                    name, to_string(given), to_decimal(sum, 6)));
  } catch (const Unsupported&) {
    return;  // the sum is not known
  }
}

}  // namespace

void settle_widths(Model& model, GivenWidths given) {
  // A width of zero is a choice, as for the gauge identities.
  std::erase_if(given.fixed,
                [&](const std::string& name) { return model.parameters.at(name).value.is_zero(); });
  if (given.fixed.empty() && given.automatic.empty()) return;
  Model evaluable = model;
  drop_zeros(evaluable);
  const WorkingPrecision precision(3 * digits_of_width);
  compute_widths(model, evaluable, given.automatic);
  for (const std::string& name : given.fixed) warn_if_too_narrow(model, evaluable, name);
}

}  // namespace helicheck
