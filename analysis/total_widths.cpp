#include "analysis/total_widths.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/widths.h"
#include "base/error.h"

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

}  // namespace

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

}  // namespace helicheck
