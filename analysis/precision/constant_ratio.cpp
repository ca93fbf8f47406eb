#include "analysis/precision/constant_ratio.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"

namespace helicheck {
namespace {

/// Loose enough for momenta that were printed with few digits.
constexpr double ratio_tolerance = 1e-4;

struct Slip {
  Rational factor;
  std::vector<std::string> names;
};

/// Each list holds slips that exclude each other.
std::vector<std::vector<Slip>> usual_slips(const Model& model, const Process& process) {
  std::array<Rational, 2> spins{1, 1};
  std::array<Rational, 2> colours{1, 1};
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    spins[process.is_incoming(leg) ? 0 : 1] *= std::ssize(helicities_of(model, process, leg));
    colours[process.is_incoming(leg) ? 0 : 1] *= particle.colour_states();
  }
  const Rational identical = identical_particle_factor(process);
  std::vector<std::vector<Slip>> slips{
      {{identical, {"no 1/k! for identical final particles"}},
       {1 / identical, {"1/k! for identical final particles applied twice"}}},
      {{spins[0] * colours[0], {"no averaging over the initial spins and colours"}},
       {spins[0], {"no averaging over the initial spins"}},
       {colours[0], {"no averaging over the initial colours"}},
       {1 / spins[0], {"averaging over the initial spins done twice"}},
       {1 / spins[1], {"averaging over the final spins too"}},
       {1 / colours[1], {"averaging over the final colours too"}}}};
  if (std::ranges::any_of(model.particles, &Particle::kaluza_klein)) {
    // An emitted graviton brings kappa^2 to |M|^2, and an exchanged one kappa^4.
    const int kappa_squared = kaluza_klein_leg(model, process) ? 2 : 4;
    slips.insert(
        slips.begin() + 1,
        {{fraction(1, kappa_squared), {"kappa^2 = 16 pi G in place of 32 pi G"}},
         {kappa_squared, {"kappa^2 twice too large: 32 pi G with rules made for 16 pi G"}}});
  }
  return slips;
}

std::vector<Slip> combined_slips(const Model& model, const Process& process) {
  std::vector<Slip> combinations{{1, {}}};
  for (const std::vector<Slip>& choices : usual_slips(model, process)) {
    const std::vector<Slip> shorter = combinations;
    std::set<Rational> seen{1};
    for (const Slip& choice : choices) {
      if (!seen.insert(choice.factor).second) continue;
      for (const Slip& start : shorter) {
        combinations.push_back({start.factor * choice.factor, start.names});
        combinations.back().names.push_back(choice.names.front());
      }
    }
  }
  std::ranges::stable_sort(combinations, {}, [](const Slip& slip) { return slip.names.size(); });
  return combinations;
}

}  // namespace

std::optional<ConstantRatio> constant_ratio(const Model& model, const Process& process,
                                            std::vector<double> ratios) {
  std::erase_if(ratios, [](double ratio) { return !std::isfinite(ratio); });
  if (ratios.empty()) return std::nullopt;
  std::ranges::sort(ratios);
  ConstantRatio found{ratios[ratios.size() / 2]};
  // A few points may be spoilt by rounding. A ratio near 1 must be that much more constant.
  const double spread =
      std::min(ratio_tolerance * std::abs(found.factor), 1e-3 * std::abs(found.factor - 1));
  const auto near = std::ranges::count_if(
      ratios, [&](double ratio) { return std::abs(ratio - found.factor) < spread; });
  if (4 * near < 3 * std::ssize(ratios) || std::abs(found.factor - 1) < 1e-9) return std::nullopt;

  std::size_t simplest = 0;
  for (const Slip& slip : combined_slips(model, process)) {
    if (slip.factor == 1 || std::abs(found.factor / slip.factor.get_d() - 1) > ratio_tolerance)
      continue;
    if (found.exact && slip.names.size() > simplest) break;
    found.exact = slip.factor;
    simplest = slip.names.size();
    found.suspects.push_back(joined(slip.names, ", and "));
  }
  return found.exact || ratios.size() > 1 ? std::optional(found) : std::nullopt;
}

}  // namespace helicheck
