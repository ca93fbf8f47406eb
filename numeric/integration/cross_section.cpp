#include "numeric/integration/cross_section.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"
#include "model/diagrams.h"
#include "model/values.h"
#include "numeric/integration/integrand.h"
#include "numeric/integration/resonance_cuts.h"
#include "numeric/kinematics/points.h"
#include "numeric/kinematics/random_momenta.h"
#include "numeric/real.h"

namespace helicheck {
namespace {

/// (hbar c)^2 in pb GeV^2.
constexpr double picobarn_gev2 = 3.893793721e8;

int extra_dimensions(const Model& model) {
  return static_cast<int>(model.parameters.at("n").value.integer().value());
}

Kinematics lightest_kinematics(Model model, const Process& process) {
  if (const auto leg = tower_leg(model, process)) model.particles[process.particles[*leg]].mass = 0;
  return {model, process};
}

double normalisation_of(const Model& model, const Process& process, const std::vector<Mp>& masses,
                        const Rational& sqrts) {
  const Mp energy = to_mp(sqrts);
  Mp factor = process.incoming == 1
                  ? 1 / (2 * masses[0])
                  : picobarn_gev2 / (4 * energy * breakup_momentum(energy, masses[0], masses[1]));
  if (tower_leg(model, process)) {
    // dN = m^(n-1) dm/(M_S^(n+2) G_N). [Gleisberg:2003] section 3.1.2
    Values values(model.parameters);
    factor *= 8 * mp_pi() * pow(values.named("mpl"), 2) /
              pow(values.named("ms"), extra_dimensions(model) + 2);
  }
  return to_double(factor);
}

void require_valid(const Model& model, const Process& process, const IntegrationRequest& request) {
  const std::string place = "process " + quoted_text(to_string(model, process));
  if (process.legs() - process.incoming < 2)
    throw InputError(place, "one final particle has no phase space to integrate");
  if (process.legs() > limits::integration_legs) {
    throw Unsupported(place, fmt::format("has more than the limit of {} legs for an integral",
                                         limits::integration_legs));
  }
  for (int beam = 0; beam < 2; ++beam) {
    const Rational degree = request.polarisation[beam].value_or(0);
    if (degree == 0) continue;
    if (abs(degree) > 1) throw InputError("a polarisation must lie between -1 and 1");
    if (beam >= process.incoming || model.particles[process.particles[beam]].spin == Spin::scalar) {
      throw InputError(
          place,
          fmt::format("leg {} cannot be polarised: it must come in, and have spin", beam + 1));
    }
  }
}

}  // namespace

template <class R>
PhaseSpace<R> Integrand::phase_space() const {
  std::vector<R> leg_masses;
  for (const Mp& mass : masses()) leg_masses.push_back(rounded<R>(mass));
  Values values(model.parameters);
  std::vector<R> pole_masses;
  pole_masses.reserve(channels.poles.size());
  for (const Pole& pole : channels.poles)
    pole_masses.push_back(rounded<R>(abs(values.real(pole.exact_mass))));
  std::optional<typename PhaseSpace<R>::Tower> tower;
  if (const auto leg = tower_leg(model, process)) tower = {*leg, extra_dimensions(model)};
  return {process.incoming, leg_masses, rounded<R>(energy()), pole_masses, tower};
}

template PhaseSpace<double> Integrand::phase_space() const;
template PhaseSpace<Mp> Integrand::phase_space() const;

std::size_t Integrand::results() const {
  std::size_t count = 1;
  for (const Binning& binning : request.histograms) count += binning.bins + 2;
  return count;
}

Integral Integrand::integral_of(const std::vector<Estimate>& results) const {
  if (!std::isfinite(results.front().value) || !std::isfinite(results.front().error)) {
    throw PoleError("process " + quoted_text(to_string(model, process)),
                    "|M|^2 is infinite, or beyond the range of double: is the energy on the pole "
                    "of a particle without a width?");
  }
  Integral integral{results.front()};
  auto next = results.begin() + 1;
  for (const Binning& binning : request.histograms) {
    integral.histograms.emplace_back(next, next + binning.bins + 2);
    next += binning.bins + 2;
  }
  return integral;
}

std::optional<int> tower_leg(const Model& model, const Process& process) {
  const auto leg = kaluza_klein_leg(model, process);
  return model.tower && leg && !process.is_incoming(*leg) ? leg : std::nullopt;
}

bool is_open(const Model& model, const Process& process, const Rational& sqrts) {
  try {
    lightest_kinematics(model, process).require_above_threshold(sqrts);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

Integral integrate(const Model& model, const Process& process, const IntegrationRequest& asked) {
  // Enough for the cancellations of longitudinal bosons at the highest energy.
  const WorkingPrecision precision(100);
  require_valid(model, process, asked);
  IntegrationRequest request = asked;
  for (const Observable& cut : resonance_cuts(model, process)) request.cuts.push_back(cut);
  const Kinematics kinematics = lightest_kinematics(model, process);
  kinematics.require_above_threshold(request.sqrts);
  // The channels of a large process take seconds, so both limits of size come before them.
  if (process.legs() == limits::integration_legs) count_diagrams(model, process);
  Batch matrix_element(
      model, process,
      {beam_polarisations(model, process, request.polarisation), tower_leg(model, process)});
  const Integrand integrand{model,
                            process,
                            request,
                            find_channels(model, process),
                            std::move(matrix_element),
                            [&] { return kinematics.masses(); },
                            normalisation_of(model, process, kinematics.masses(), request.sqrts)};
  if (request.integrator == Integrator::quadrature && !suits_quadrature(integrand)) {
    throw InputError("quadrature takes at most two variables, and this integral has more");
  }
  if (integrand.energy() < limits::least_energy || integrand.energy() > limits::most_energy) {
    throw InputError(
        fmt::format("the energy is beyond the limits of {:g} and {:g} GeV for an integral",
                    limits::least_energy, limits::most_energy));
  }
  const std::optional<double> rounding = rounding_error(integrand);
  if (!rounding) {
    Integral zero = integrand.integral_of(std::vector<Estimate>(integrand.results()));
    zero.warnings.emplace_back("|M|^2 is zero: the diagrams cancel");
    return zero;
  }
  const bool by_quadrature =
      request.integrator != Integrator::monte_carlo && suits_quadrature(integrand);
  const std::vector<std::string> doubts = require_convergence(integrand, !by_quadrature);
  if (!by_quadrature && *rounding > request.rtol / 10) {
    throw Unsupported(
        fmt::format("cancellations leave |M|^2 a relative error of {:.1g} in double, too much for "
                    "Monte Carlo at this --rtol",
                    *rounding));
  }
  Integral integral = by_quadrature ? integrate_by_quadrature(integrand, *rounding > 1e-11)
                                    : integrate_by_monte_carlo(integrand);
  integral.warnings.insert(integral.warnings.end(), doubts.begin(), doubts.end());
  if (integral.points == 0) integral.warnings.emplace_back("no point passed the cuts");
  if (integral.total.error > request.rtol * std::abs(integral.total.value)) {
    integral.warnings.push_back(
        fmt::format("the relative error is {:.2g}, above the {:.2g} that was asked for",
                    integral.total.error / std::abs(integral.total.value), request.rtol));
  }
  return integral;
}

double rough_width(const Model& model, const Process& decay) {
  constexpr std::size_t points = 256;
  const WorkingPrecision precision(30);
  std::vector<double> masses;
  for (const Mp& mass : Kinematics(model, decay).masses()) masses.push_back(to_double(mass));
  PhaseSpace<double> phase_space(1, masses, masses.front(), {}, std::nullopt);
  const Channel flat = flat_channel(decay);
  Batch::Evaluator evaluator{Batch(model, decay)};
  Random random(0);
  double sum = 0;
  std::vector<double> weights;
  for (std::size_t count = 0; count < points; count += weights.size()) {
    weights.resize(std::min(evaluator.lanes(), points - count));
    for (std::size_t lane = 0; lane < weights.size(); ++lane) {
      double volume = 1;
      const double measure = phase_space.generate(flat, [&](const Variable<double>& variable) {
        volume *= variable.length;
        const double below = variable.length * random.uniform();
        return Choice<double>{below, variable.length - below};
      });
      weights[lane] = measure * volume;
      evaluator.set(lane, phase_space.momenta());
    }
    sum = std::inner_product(weights.begin(), weights.end(), evaluator.run(), sum);
  }
  return sum / points / (2 * masses.front());
}

}  // namespace helicheck
