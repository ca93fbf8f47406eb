#include "analysis/decay_table.h"

#include <fmt/core.h>

#include "analysis/widths.h"
#include "base/certify.h"
#include "base/error.h"
#include "numeric/kinematics/points.h"
#include "symbolic/formula/formula.h"
#include "symbolic/print/printer.h"

namespace helicheck {

DecayTable decay_table(const Model& model, int parent, Method method, int digits) {
  // A branching ratio is a quotient of two widths, so each needs a few digits more.
  constexpr int spare_digits = 4;
  const Particle& particle = model.particles[parent];
  if (particle.massless())
    throw InputError(fmt::format("{} is massless, so it has no width", particle.name));
  const WorkingPrecision precision(digits + 20);
  DecayTable table;
  for (const Process& decay : two_body_channels(model, parent)) {
    const auto element = make_matrix_element(method, model, decay);
    const Mp width = certified_value([&] { return two_body_width(model, decay, *element); },
                                     digits + spare_digits, input_digits_of(model.parameters));
    if (width == 0) continue;
    DecayChannel channel{model.names_of({decay.particles[1], decay.particles[2]}), width, ""};
    try {
      const Expr formula = width_formula(model, decay);
      channel.formula = Printer(Format::text, {formula}).expression(formula);
    } catch (const Unsupported& error) {
      table.warnings.push_back(
          fmt::format("no formula for {}: {}", channel.products, error.what()));
    }
    table.channels.push_back(std::move(channel));
  }
  // Widths that are equal but for rounding keep the order of the particles.
  std::ranges::stable_sort(table.channels, std::greater(), [](const DecayChannel& channel) {
    return Mp(to_decimal(channel.width, 12));
  });
  for (const DecayChannel& channel : table.channels) table.total += channel.width;
  if (table.channels.empty())
    table.warnings.push_back(fmt::format("{} has no open two-body channel", particle.name));
  return table;
}

}  // namespace helicheck
