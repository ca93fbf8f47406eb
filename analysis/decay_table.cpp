#include "analysis/decay_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "analysis/three_body.h"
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

std::string products_text(const Model& model, const Process& decay) {
  return model.names_of({decay.particles.begin() + 1, decay.particles.end()});
}

DecayTable two_body_table(const Model& model, int parent, Method method, int digits) {
  const std::vector<Process> decays = default_two_body_channels(model, parent);
  const std::vector<CorrectNumber> numbers = widths_and_ratios(model, decays, method, digits);
  DecayTable table{.channels = {}, .total = numbers.back().value, .digits = digits};
  for (std::size_t i = 0; i < decays.size(); ++i) {
    const Process& decay = decays[i];
    if (numbers[i].bound) continue;
    DecayChannel channel{products_text(model, decay), numbers[i].value,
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
  return table;
}

void add_three_body(DecayTable& table, const Model& model, int parent) {
  const ThreeBodyWidths more = three_body_widths(model, parent, to_double(table.total));
  table.warnings.insert(table.warnings.end(), more.warnings.begin(), more.warnings.end());
  if (more.channels.empty()) return;
  table.has_three_body = true;
  table.digits = std::min(table.digits, digits_of_three_body_width);
  table.total += more.total;
  for (const auto& [decay, width] : more.channels)
    table.channels.push_back({products_text(model, decay), width, 0, ""});
  for (DecayChannel& channel : table.channels) channel.branching = channel.width / table.total;
}

void warn_of_three_body(DecayTable& table, const Model& model, int parent) {
  constexpr double least_share = 1e-4;
  const ThreeBodyWidths more = estimated_three_body_widths(model, parent);
  if (more.total > least_share * to_double(table.total)) {
    table.warnings.push_back(fmt::format(
        "open three-body channels, such as {}, are left out: they have about {:.2g} GeV, and "
        "--three-body adds them",
        products_text(model, more.channels.front().decay), more.total));
  } else if (!more.warnings.empty()) {
    table.warnings.push_back(more.warnings.front());
  }
}

}  // namespace

DecayTable decay_table(const Model& model, int parent, Method method, int digits,
                       DecayProducts products) {
  const Particle& particle = model.particles[parent];
  if (particle.massless())
    throw InputError(fmt::format("{} is massless, so it has no width", particle.name));
  if (particle.is_goldstone)
    throw InputError(
        fmt::format("{} is a Goldstone boson: ask for the width of its vector", particle.name));
  const WorkingPrecision precision(digits + 20);
  const bool only_two = products == DecayProducts::two;
  DecayTable table = two_body_table(model, parent, method, digits);
  std::ranges::move(threshold_warnings(model, parent), std::back_inserter(table.warnings));
  only_two ? warn_of_three_body(table, model, parent) : add_three_body(table, model, parent);
  // Widths that are equal but for rounding keep the order of the particles.
  std::ranges::stable_sort(table.channels, std::greater(), [&](const DecayChannel& channel) {
    return Mp(to_decimal(channel.width, table.has_three_body ? digits_of_three_body_width : 12));
  });
  if (table.channels.empty()) {
    table.warnings.push_back(fmt::format("{} has no open {} channel", particle.name,
                                         only_two ? "two-body" : "two- or three-body"));
  }
  return table;
}

Mp two_body_total(const Model& model, int parent, int digits) {
  return widths_and_ratios(model, default_two_body_channels(model, parent), Method::currents,
                           digits)
      .back()
      .value;
}

}  // namespace helicheck
