#include "analysis/precision/causes.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "analysis/precision/accuracy.h"
#include "base/error.h"
#include "base/text.h"
#include "model/values.h"
#include "model/width_scheme.h"
#include "numeric/currents/amplitudes.h"

namespace helicheck {
namespace {

using Line = LineContributions::Line;

LegSet smaller_side(const Process& process, LegSet legs) {
  const LegSet other = process.all_legs() & ~legs;
  const auto size = [](LegSet side) {
    return std::pair(std::popcount(side), std::countr_zero(side));
  };
  return size(other) < size(legs) ? other : legs;
}

/// "w+(p1-p3)"
std::string line_name(const Model& model, const Process& process, const Line& line) {
  const LegSet side = smaller_side(process, line.legs);
  const bool starts_incoming = process.is_incoming(std::countr_zero(side));
  std::string momentum;
  for (int leg = 0; leg < process.legs(); ++leg) {
    if ((side >> leg & 1) == 0) continue;
    momentum += fmt::format("{}p{}",
                            momentum.empty()                              ? ""
                            : process.is_incoming(leg) == starts_incoming ? "+"
                                                                          : "-",
                            leg + 1);
  }
  const bool along = (side == line.legs) == starts_incoming;
  return fmt::format(
      "{}({})", model.particles[along ? line.particle : model.antiparticle(line.particle)].name,
      momentum);
}

std::string state_name(const Helicities& helicities) {
  std::vector<std::string> labels(helicities.size());
  std::ranges::transform(helicities, labels.begin(), helicity_label);
  return '(' + joined(labels, ", ") + ')';
}

std::optional<Cause> cancellation(const Model& model, const Process& process,
                                  const LineContributions& parts) {
  Mp largest = 0;
  std::size_t entry = 0;
  for (const Line& line : parts.lines) {
    for (std::size_t i = 0; i < line.amplitudes.size(); ++i) {
      if (abs(line.amplitudes[i]) > largest)
        std::tie(largest, entry) = std::pair(abs(line.amplitudes[i]), i);
    }
  }
  if (largest == 0) return std::nullopt;
  const double digits = decimal_exponent(largest / length_of(parts.total));
  std::vector<std::string> names;
  for (const Line& line : parts.lines) {
    if (30 * abs(line.amplitudes[entry]) > largest)
      names.push_back(line_name(model, process, line));
  }
  const std::vector<Helicities> states = all_helicities(model, process);
  return Cause{"cancellation", digits,
               fmt::format("the diagrams with {} cancel{}: for the helicities {} they are 1e{:.0f} "
                           "times the whole amplitude",
                           joined(names, ", "), names.size() == 1 ? " against the others" : "",
                           state_name(states[entry * states.size() / parts.total.size()]), digits)};
}

Cause denominator(const Model& model, const Process& process, const Line& line,
                  const Momenta<Mp>& momenta) {
  Values values(model.parameters);
  const Particle& particle = model.particles[line.particle];
  const bool is_tower = model.tower && particle.kaluza_klein;
  const Mp mass = is_tower ? values.named("ms") : abs(values.real(particle.mass));
  FourVector<Mp> q;
  Mp terms = mass * mass;
  Mp energy = 0;
  const LegSet side = smaller_side(process, line.legs);
  for (int leg = 0; leg < process.legs(); ++leg) {
    if ((side >> leg & 1) == 0) continue;
    q += process.is_incoming(leg) ? momenta[leg] : -momenta[leg];
    terms += 2 * energy * momenta[leg][0];
    energy += momenta[leg][0];
  }
  const Mp damping =
      line_has_width(model, process, line.legs) ? mass * values.real(particle.width) : 0;
  const Mp size = abs(Complex<Mp>(dot(q, q) - mass * mass, damping));
  return {
      "denominator", decimal_exponent(terms / size),
      fmt::format("the denominator of {} is small: |q^2 - {}^2| = {} GeV^2, from terms of {} GeV^2",
                  line_name(model, process, line), is_tower ? "ms" : "m", to_decimal(size, 2),
                  to_decimal(terms, 2))};
}

/// A longitudinal polarisation vector has components of E/m, which may cancel inside one diagram.
std::optional<Cause> large_polarisation(const Model& model, const Process& process,
                                        const Momenta<Mp>& momenta, bool like_currents) {
  Values values(model.parameters);
  double digits = 0;
  std::vector<std::string> legs;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    const int indices =
        particle.spin == Spin::tensor && like_currents ? 0 : twice(particle.spin) / 2;
    if (indices == 0 || particle.massless()) continue;
    const double boost = decimal_exponent(momenta[leg][0] / abs(values.real(particle.mass)));
    if (boost < 0.5) continue;
    digits += indices * boost;
    legs.push_back(fmt::format("leg {} ({}) has E/m = 1e{:.0f}", leg + 1, particle.name, boost));
  }
  if (legs.empty()) return std::nullopt;
  return Cause{"polarisation", digits,
               "longitudinal polarisations are large: " + joined(legs, ", ")};
}

}  // namespace

std::vector<Cause> causes_at(const Model& model, const Process& process, const Point& point,
                             const Mp& truth, bool like_currents) {
  if (truth == 0)
    return {
        {"cancellation", HUGE_VAL, "|M|^2 is exactly zero, so any other result is rounding noise"}};
  const WorkingPrecision precision(8 * point.input_digits + 40);
  const Momenta<Mp> momenta = point.momenta();
  const LineContributions parts = line_contributions(model, process, momenta, like_currents);
  std::vector<Cause> causes;
  for (const auto& cause :
       {cancellation(model, process, parts),
        large_polarisation(model, process, momenta, parts.without_gauge_terms)}) {
    if (cause) causes.push_back(*cause);
  }
  // Large polarisations cost no more than the cancellation that is seen, if one is.
  if (causes.size() == 2 && causes[0].digits >= 1)
    causes[1].digits = std::min(causes[1].digits, causes[0].digits);
  for (const Line& line : parts.lines) causes.push_back(denominator(model, process, line, momenta));
  std::ranges::stable_sort(causes, std::greater(), &Cause::digits);
  const double least = causes.empty() ? 1 : std::max(1.0, causes.front().digits / 3);
  std::erase_if(causes, [&](const Cause& cause) { return cause.digits < least; });
  if (std::abs(decimal_exponent(truth)) > 30) {
    causes.push_back({"range", fixed_types.front().most_digits,
                      fmt::format("|M|^2 = {} is at or beyond the edge of the range of float",
                                  to_decimal(truth, 2))});
  }
  return causes;
}

std::string worst_helicity(const Model& model, const Process& process, const MatrixElement& element,
                           const Point& point) {
  const WorkingPrecision precision(8 * point.input_digits + 40);
  try {
    const std::vector<Mp> exact = element.polarised(point.momenta(), Arithmetic::multiple);
    const std::vector<Mp> rough = element.polarised(point.momenta(), Arithmetic::float64);
    Mp total = 0;
    std::size_t worst = 0;
    for (std::size_t i = 0; i < exact.size(); ++i) {
      total += exact[i];
      if (decimal_exponent(rough[i] - exact[i]) > decimal_exponent(rough[worst] - exact[worst]))
        worst = i;
    }
    if (total == 0) return "";
    return fmt::format("{}, with a share of {} in |M|^2",
                       state_name(all_helicities(model, process)[worst]),
                       to_decimal(exact[worst] / total, 2));
  } catch (const Unsupported&) {
    return "";
  }
}

}  // namespace helicheck
