#include "checks/process/gauge_identity.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/certify.h"
#include "checks/compare.h"
#include "numeric/currents/amplitudes.h"
#include "numeric/kinematics/random_momenta.h"

namespace helicheck {

bool is_beyond_first_order(const Model& model, const Process& process, int leg) {
  return model.particles[process.particles[leg]].kaluza_klein &&
         kaluza_klein_lines_allowed(model, process) > 0;
}

std::vector<int> gauge_legs(const Model& model, const Process& process) {
  std::vector<int> legs;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[process.particles[leg]];
    if (is_beyond_first_order(model, process, leg)) continue;
    const bool is_neutral = particle.antiparticle == process.particles[leg] && particle.colour == 1;
    if ((particle.spin == Spin::tensor && is_neutral) ||
        (particle.spin == Spin::vector && particle.massless()))
      legs.push_back(leg);
  }
  return legs;
}

std::string gauge_identity_name(const Model& model, const Process& process, int leg) {
  const Particle& particle = model.particles[process.particles[leg]];
  return fmt::format("{} identity of leg {} ({})",
                     particle.spin == Spin::tensor ? "spin-2" : "Ward", leg + 1, particle.name);
}

GaugeProbes gauge_probes(Spin spin, const FourVector<Mp>& p, std::uint64_t seed) {
  Random random(seed);
  const auto random_vector = [&] {
    FourVector<Mp> v;
    for (Mp& component : v.components) component = random.between(-1, 1);
    return v;
  };
  const FourVector<Mp> xi = random_vector();
  const auto probe = [&](const FourVector<Mp>& k) {
    std::vector<Mp> components;
    for (int mu = 0; mu < 4; ++mu) {
      if (spin != Spin::tensor) components.push_back(k[mu]);
      for (int nu = 0; nu < 4 && spin == Spin::tensor; ++nu)
        components.push_back(k[mu] * xi[nu] + xi[mu] * k[nu]);
    }
    return components;
  };
  return {probe(1 / p[0] * p), probe(random_vector())};
}

Momenta<Mp> in_moving_frame(Momenta<Mp> momenta) {
  const FourVector<Mp> frame(11, 2, -3, 5);
  for (FourVector<Mp>& p : momenta) p = boosted(p, frame, Mp(sqrt(dot(frame, frame))));
  return momenta;
}

CheckResult check_gauge_identity(const Model& model, const Process& process, int leg,
                                 const Point& point, const CheckOptions& options) {
  const Amplitudes amplitudes(model, process, leg);
  const auto lengths = [&] {
    const Momenta<Mp> momenta = in_moving_frame(point.momenta());
    const GaugeProbes probes =
        gauge_probes(model.particles[process.particles[leg]].spin, momenta[leg], options.seed);
    return std::vector{length_of(amplitudes.evaluate(momenta, probes.pure_gauge)),
                       length_of(amplitudes.evaluate(momenta, probes.generic))};
  };
  const WorkingPrecision precision(options.digits + guard_digits);
  const auto digits_of = [](const std::vector<Mp>& pair) {
    if (pair[0] == 0) return static_cast<double>(WorkingPrecision::digits());
    return std::clamp<double>(decimal_exponent(pair[1]) - decimal_exponent(pair[0]), 0,
                              WorkingPrecision::digits());
  };
  std::vector<Mp> found = lengths();
  if (!(digits_of(found) >= options.digits))
    found = certified(lengths, options.digits, point.input_digits);
  std::string name = gauge_identity_name(model, process, leg);
  if (found[0] == 0 && found[1] == 0)
    return skipped(std::move(name), "the amplitude is zero for any polarisation");
  CheckResult result{.name = std::move(name), .status = Status::pass, .digits = digits_of(found)};
  if (*result.digits >= options.digits) return result;
  result.status = Status::fail;
  result.detail =
      fmt::format("a pure gauge polarisation gives |M| = {} in place of 0; a generic one gives {}",
                  to_decimal(found[0], 6), to_decimal(found[1], 6));
  return result;
}

}  // namespace helicheck
