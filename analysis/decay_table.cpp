#include "analysis/decay_table.h"

#include <fmt/core.h>

#include "analysis/widths.h"
#include "base/error.h"
#include "base/proved_digits.h"
#include "symbolic/formula/formula.h"
#include "symbolic/print/printer.h"

namespace helicheck {
namespace {

/// The width of each decay, then the branching ratio of each, and last the total.
std::vector<CorrectNumber> widths_and_ratios(const Model& model, const std::vector<Process>& decays,
                                             Method method, int digits) {
  // The channels are sorted by this many digits.
  constexpr int least_digits = 16;
  std::vector<std::unique_ptr<MatrixElement>> elements;
  elements.reserve(decays.size());
  for (const Process& decay : decays) elements.push_back(make_matrix_element(method, model, decay));
  const auto balls_with = [&](int wanted) {
    const int of_widths = std::max(wanted + 1, least_digits);
    const WorkingPrecision precision(of_widths + 10);
    std::vector<Ball> balls;
    Ball total;
    for (std::size_t i = 0; i < decays.size(); ++i)
      total += balls.emplace_back(true_two_body_width(model, decays[i], *elements[i], of_widths));
    for (std::size_t i = 0; i < decays.size(); ++i)
      balls.push_back(total.contains_zero() ? 0 : balls[i] / total);
    balls.push_back(total);
    return balls;
  };
  return correctly_rounded(balls_with, digits);
}

}  // namespace

DecayTable decay_table(const Model& model, int parent, Method method, int digits) {
  const Particle& particle = model.particles[parent];
  if (particle.massless())
    throw InputError(fmt::format("{} is massless, so it has no width", particle.name));
  const std::vector<Process> decays = two_body_channels(model, parent);
  const std::vector<CorrectNumber> numbers = widths_and_ratios(model, decays, method, digits);
  DecayTable table{.channels = {}, .total = numbers.back().value};
  for (std::size_t i = 0; i < decays.size(); ++i) {
    const Process& decay = decays[i];
    if (numbers[i].bound) continue;
    DecayChannel channel{model.names_of({decay.particles[1], decay.particles[2]}), numbers[i].value,
                         numbers[decays.size() + i].value, ""};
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
  if (table.channels.empty())
    table.warnings.push_back(fmt::format("{} has no open two-body channel", particle.name));
  return table;
}

}  // namespace helicheck
