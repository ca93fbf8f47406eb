#include "checks/process/symmetries.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/random.h"
#include "checks/compare.h"
#include "checks/process/gauge_identity.h"
#include "numeric/currents/amplitudes.h"
#include "numeric/currents/currents.h"

namespace helicheck {
namespace {

Momenta<Mp> exchanged(Momenta<Mp> momenta, int first, int second) {
  std::swap(momenta[first], momenta[second]);
  return momenta;
}

/// A random linear combination of the amplitudes, which is blind to no sign. With `exchange`, the
/// two legs trade their momenta and their spin states.
Mp projected_amplitude(const Model& model, const Process& process, const Amplitudes& amplitudes,
                       const Momenta<Mp>& momenta, std::array<int, 2> legs, bool exchange) {
  const std::vector<Complex<Mp>> values =
      amplitudes.evaluate(exchange ? exchanged(momenta, legs[0], legs[1]) : momenta);
  const std::vector<Helicities> states = all_helicities(model, process);
  const std::size_t colours = values.size() / states.size();
  Mp sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    Helicities state = states[i / colours];
    if (exchange) std::swap(state[legs[0]], state[legs[1]]);
    Random random(std::ranges::lower_bound(states, state) - states.begin(), i % colours);
    sum += values[i].re * random.uniform();
    sum += values[i].im * random.uniform();
  }
  return sum;
}

/// Of two legs of the same particle.
std::optional<std::string> what_tells_apart(const Model& model, const Process& process,
                                            std::array<int, 2> legs) {
  if (helicities_of(model, process, legs[0]) != helicities_of(model, process, legs[1]))
    return "the two differ in their polarisation";
  if (innermost_part(process, LegSet{1} << legs[0]) !=
      innermost_part(process, LegSet{1} << legs[1]))
    return "the two belong to different parts of the decay chain";
  if (!process.chosen_diagrams.empty()) return "a list of diagrams need not treat the two alike";
  return std::nullopt;
}

CheckResult check_exchange(const Model& model, const Process& process, std::array<int, 2> legs,
                           const Point& point, const CheckOptions& options) {
  const Particle& particle = model.particles[process.particles[legs[0]]];
  const std::string name =
      fmt::format("exchange of legs {} and {} ({})", legs[0] + 1, legs[1] + 1, particle.name);
  if (const auto reason = what_tells_apart(model, process, legs)) return skipped(name, *reason);
  const auto momenta = [&] { return in_moving_frame(point.momenta()); };
  if (particle.colour != 1) {
    const auto currents = make_currents(model, process);
    return compare_computations(
        name, {"|M|^2", [&] { return currents->me2(momenta(), Arithmetic::multiple); }},
        {"the exchange",
         [&] {
           return currents->me2(exchanged(momenta(), legs[0], legs[1]), Arithmetic::multiple);
         }},
        options.digits, point.input_digits);
  }
  const Amplitudes amplitudes(model, process);
  const int sign = particle.is_fermion() ? -1 : 1;
  return compare_computations(
      name,
      {"a sum of amplitudes",
       [&] { return projected_amplitude(model, process, amplitudes, momenta(), legs, false); }},
      {sign < 0 ? "minus the exchange" : "the exchange",
       [&] {
         return sign * projected_amplitude(model, process, amplitudes, momenta(), legs, true);
       }},
      options.digits, point.input_digits);
}

}  // namespace

CheckResult check_lorentz_invariance(const Model& model, const Process& process, const Point& point,
                                     const CheckOptions& options) {
  if (const auto particle = frame_dependent_particle(model, process)) {
    return skipped(
        "Lorentz invariance",
        fmt::format("{} is polarised and not light-like, so its helicity depends on the frame",
                    model.particles[*particle].name));
  }
  const auto currents = make_currents(model, process);
  return compare_computations(
      "Lorentz invariance",
      {"the centre-of-mass frame",
       [&] { return currents->me2(point.momenta(), Arithmetic::multiple); }},
      {"another frame",
       [&] { return currents->me2(in_moving_frame(point.momenta()), Arithmetic::multiple); }},
      options.digits, point.input_digits);
}

std::vector<CheckResult> check_exchange_symmetry(const Model& model, const Process& process,
                                                 const Point& point, const CheckOptions& options) {
  std::vector<CheckResult> results;
  for (int first = 0; first < process.legs(); ++first) {
    const int end = process.is_incoming(first) ? process.incoming : process.legs();
    std::vector<int> same;
    for (int second = first + 1; second < end; ++second) {
      if (process.particles[second] == process.particles[first]) same.push_back(second);
    }
    std::ranges::stable_partition(
        same, [&](int second) { return !what_tells_apart(model, process, {first, second}); });
    if (!same.empty())
      results.push_back(check_exchange(model, process, {first, same.front()}, point, options));
  }
  return results;
}

}  // namespace helicheck
