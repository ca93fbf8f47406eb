#include "checks/model/process_laws.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "analysis/widths.h"
#include "base/error.h"
#include "checks/model/sub_model.h"
#include "checks/process/gauge_identity.h"
#include "numeric/currents/amplitudes.h"
#include "numeric/kinematics/random_momenta.h"

namespace helicheck::laws {
namespace {

/// The amplitudes of one process in a sub-model; none if it has no diagram.
class ProcessAmplitudes {
 public:
  ProcessAmplitudes(const SubModel& part, Process process, Order order, AmplitudeOptions options)
      : ids_(part.ids) {
    if (order != Order::higher) process.max_orders = {{insertion_order, static_cast<int>(order)}};
    try {
      amplitudes_.emplace(part.model, process, options);
    } catch (const NoDiagram&) {
      amplitudes_.reset();
    }
  }

  void add_terms(std::set<TermId>& terms) const {
    if (!amplitudes_) return;
    for (const int vertex : amplitudes_->vertices())
      terms.insert(ids_[vertex].begin(), ids_[vertex].end());
  }

  std::vector<TermId> terms() const {
    std::set<TermId> all;
    add_terms(all);
    return {all.begin(), all.end()};
  }

  Numbers operator()(const Momenta<Mp>& momenta, const std::vector<Mp>& polarisations,
                     const TermFactors& factors) const {
    if (!amplitudes_) return {};
    const Rescaling rescaling = [&](int vertex, int term) { return factors(ids_[vertex][term]); };
    return amplitudes_->evaluate(momenta, polarisations, factors ? rescaling : Rescaling());
  }

  Slopes slopes(const Momenta<Mp>& momenta, const std::vector<Mp>& polarisations,
                const Number& weight = 1) const {
    Slopes by_term;
    if (!amplitudes_) return by_term;
    const auto weights = [&](std::size_t entry) { return weight * projection_weight(entry); };
    for (const auto& [place, slope] : amplitudes_->slopes(momenta, polarisations, weights))
      by_term[ids_[place.first][place.second]] = slope;
    return by_term;
  }

 private:
  std::vector<std::vector<TermId>> ids_;
  std::optional<Amplitudes> amplitudes_;
};

/// From five legs on each vector takes one generic polarisation, which shows the same as all its
/// helicities at a fraction of the cost.
LegSet generic_legs(const Model& model, const Process& process) {
  LegSet legs = 0;
  for (int leg = 0; leg < process.legs() && process.legs() > 4; ++leg) {
    if (model.particles[process.particles[leg]].spin == Spin::vector) legs |= LegSet{1} << leg;
  }
  return legs;
}

/// A transverse vector, plus the longitudinal one if there is a mass.
FourVector<Mp> generic_polarisation(const FourVector<Mp>& p, const Mp& mass, Random random) {
  const Mp length = sqrt(spatial_dot(p, p));
  const FourVector<Mp> direction(0, p[1] / length, p[2] / length, p[3] / length);
  FourVector<Mp> epsilon;
  for (int mu = 1; mu < 4; ++mu) epsilon[mu] = random.between(-1, 1);
  epsilon -= spatial_dot(epsilon, direction) * direction;
  if (mass == 0) return epsilon;
  epsilon += p[0] / mass * direction;
  epsilon[0] = length / mass;
  return epsilon;
}

/// Those of the `probed` legs in turn: as `given`, or else generic.
std::vector<Mp> polarisations(const Theory& theory, const Process& process, LegSet probed,
                              const Momenta<Mp>& momenta, const Setup& setup,
                              const std::map<int, std::vector<Mp>>& given = {}) {
  std::vector<Mp> all;
  for (int leg = 0; leg < process.legs(); ++leg) {
    if ((probed >> leg & 1) == 0) continue;
    if (const auto known = given.find(leg); known != given.end()) {
      all.insert(all.end(), known->second.begin(), known->second.end());
      continue;
    }
    const FourVector<Mp> epsilon = generic_polarisation(
        momenta[leg], theory.mass(process.particles[leg]), Random(setup.seed, leg + 1));
    all.insert(all.end(), epsilon.components.begin(), epsilon.components.end());
  }
  return all;
}

/// One of several amplitudes that must add up to zero.
struct Summand {
  Number weight;
  ProcessAmplitudes amplitudes;
  std::vector<Mp> polarisations;
};

void add_multiple(Numbers& sum, const Number& weight, const Numbers& more) {
  if (sum.empty()) sum.resize(more.size());
  for (std::size_t i = 0; i < more.size(); ++i) sum.at(i) += weight * more[i];
}

void add_multiple(Slopes& sum, const Mp& weight, const Slopes& more) {
  for (const auto& [id, slope] : more) sum[id] += weight * slope;
}

Residual vanishing_sum(std::vector<Summand> parts, const Momenta<Mp>& momenta, int digits) {
  std::set<TermId> terms;
  for (const Summand& summand : parts) summand.amplitudes.add_terms(terms);
  const auto summands = std::make_shared<const std::vector<Summand>>(std::move(parts));
  const auto size = [=] {
    const WorkingPrecision precision(digits);
    Mp total = 0;
    for (const auto& [weight, amplitudes, epsilons] : *summands)
      total += length_of(amplitudes(momenta, epsilons, scrambled));
    return total;
  };
  const auto evaluate = [=](const TermFactors& factors) {
    const WorkingPrecision precision(digits);
    Numbers sum;
    for (const auto& [weight, amplitudes, epsilons] : *summands)
      add_multiple(sum, weight, amplitudes(momenta, epsilons, factors));
    return Residuals{sum};
  };
  const auto slopes = [=] {
    const WorkingPrecision precision(digits);
    Slopes sum;
    for (const auto& [weight, amplitudes, epsilons] : *summands)
      add_multiple(sum, 1, amplitudes.slopes(momenta, epsilons, weight));
    return std::vector{sum};
  };
  return {{terms.begin(), terms.end()}, size, evaluate, slopes};
}

/// [m][j]: the weight of the value at x = j + 1 in the coefficient of x^m of the polynomial through
/// `count` such values.
std::vector<std::vector<Rational>> lagrange_weights(int count) {
  std::vector weights(count, std::vector<Rational>(count));
  for (int j = 0; j < count; ++j) {
    std::vector<Rational> basis{1};
    for (int other = 0; other < count; ++other) {
      if (other == j) continue;
      basis.emplace_back(0);
      for (std::size_t m = basis.size(); m-- > 0;)
        basis[m] = ((m > 0 ? basis[m - 1] : 0) - (other + 1) * basis[m]) / (j - other);
    }
    for (int m = 0; m < count; ++m) weights[m][j] = basis[m];
  }
  return weights;
}

/// The coefficients of the forbidden powers of the energy, from what `at` gives at multiples of it.
template <class Value>
std::vector<Value> forbidden_powers(const Setup& setup, const std::function<Value(const Mp&)>& at) {
  const int powers = setup.highest_power - setup.allowed_power;
  const auto weights = lagrange_weights(powers);
  std::vector<Value> coefficients(powers);
  for (int j = 0; j < powers; ++j) {
    const Mp multiple = (j + 1) * power_of_ten(growth_decades);
    const Value value = at(multiple);
    for (int m = 0; m < powers; ++m) {
      add_multiple(coefficients[m],
                   Mp(to_mp(weights[m][j]) * pow(multiple, -setup.allowed_power - 1) *
                      power_of_ten(-m * growth_decades)),
                   value);
    }
  }
  return coefficients;
}

/// The digits that carry the powers of the energy which cancel within an amplitude: one for each
/// longitudinal vector and two for each propagator.
int growth_digits(const Model& model, const Identity& identity) {
  constexpr int for_gravity_and_operators = 12;
  const int powers = count_legs(model, identity.legs, is_massive_vector) +
                     2 * (identity.process.legs() - 3) +
                     (identity.law == Law::unitarity ? for_gravity_and_operators : 0);
  return growth_decades * (powers + 1);
}

void require_power_law(const SubModel& part) {
  for (const Vertex& vertex : part.model.vertices) {
    const auto has_form_factor = [](const VertexTerm& term) { return term.form_factor != 1; };
    const auto has_own_propagator = [](const Particle& p) { return p.propagator.has_value(); };
    if (std::ranges::any_of(vertex.terms, has_form_factor) ||
        count_legs(part.model, vertex.particles, has_own_propagator) > 0)
      throw Unsupported("with a form factor or a custom propagator, growth follows no power law");
  }
}

}  // namespace

Momenta<Mp> random_momenta(const Theory& theory, const Process& process, const Mp& energy,
                           std::uint64_t seed) {
  std::vector<Mp> masses;
  for (const int particle : process.particles)
    masses.push_back(to_mp(to_rational(theory.mass(particle))));
  const Mp total = process.incoming == 1 ? masses[0] : energy;
  Momenta<Mp> momenta(masses.size());
  Random random(seed);
  set_initial_state<Mp>(momenta, process.incoming, masses, total);
  set_random_final_state<Mp>(std::span(momenta).subspan(process.incoming),
                             std::span(masses).subspan(process.incoming), total, random);
  return momenta;
}

Residual ward_residual(const Theory& theory, const Identity& identity, const Setup& setup) {
  const int digits = theory.digits();
  const WorkingPrecision precision(digits);
  const Model& model = theory.model();
  Process process = identity.process;
  if (!kaluza_klein_leg(model, process)) process = without_kaluza_klein_lines(model, process);
  const LegSet probed = identity.replaced | generic_legs(model, process);
  const ProcessAmplitudes amplitudes(
      sub_model(theory, setup.terms, process.particles, Gauge::unitary), process,
      setup.all_orders ? Order::higher : identity.order, {.probed_legs = probed});
  const Momenta<Mp> momenta =
      in_moving_frame(random_momenta(theory, process, setup.energy(), setup.seed));
  const int leg = std::countr_zero(identity.replaced);
  const GaugeProbes probes =
      gauge_probes(model.particles[process.particles[leg]].spin, momenta[leg], setup.seed);
  const auto with = [&](const std::vector<Mp>& probe) {
    return vanishing_sum(
        {{1, amplitudes, polarisations(theory, process, probed, momenta, setup, {{leg, probe}})}},
        momenta, digits);
  };
  Residual residual = with(probes.pure_gauge);
  residual.size = with(probes.generic).size;
  return residual;
}

Residual goldstone_residual(const Theory& theory, const Identity& identity, const Setup& setup) {
  const WorkingPrecision precision(theory.digits());
  const Model& model = theory.model();
  const SubModel part = sub_model(theory, setup.terms, identity.process.particles, Gauge::feynman);
  const Momenta<Mp> momenta =
      in_moving_frame(random_momenta(theory, identity.process, setup.energy(), setup.seed));
  std::vector<Summand> summands;
  for (LegSet scalars = identity.replaced;; scalars = (scalars - 1) & identity.replaced) {
    Process process = identity.process;
    Number weight = 1;
    std::map<int, std::vector<Mp>> along_momentum;
    for (int leg = 0; leg < process.legs(); ++leg) {
      const int vector = process.particles[leg];
      if ((scalars >> leg & 1) != 0) {
        weight *= -theory.goldstone_phase(crossed_particle(model, process, leg));
        process.particles[leg] = *model.particles[vector].goldstone;
      } else if ((identity.replaced >> leg & 1) != 0) {
        const Mp scale = (process.is_incoming(leg) ? 1 : -1) / theory.mass(vector);
        for (const Mp& component : momenta[leg].components)
          along_momentum[leg].push_back(scale * component);
      }
    }
    const LegSet probed = (identity.replaced & ~scalars) | generic_legs(model, process);
    summands.push_back({weight,
                        {part,
                         process,
                         identity.order,
                         {.probed_legs = probed, .exact_orders = true, .colour_probe = true}},
                        polarisations(theory, process, probed, momenta, setup, along_momentum)});
    if (scalars == 0) return vanishing_sum(std::move(summands), momenta, theory.digits());
  }
}

Residual gauge_residual(const Theory& theory, const Identity& identity, const Setup& setup) {
  const WorkingPrecision precision(theory.digits());
  const Process& process = identity.process;
  std::vector<Summand> summands;
  for (const Gauge gauge : {Gauge::feynman, Gauge::unitary}) {
    summands.push_back({gauge == Gauge::feynman ? 1 : -1,
                        {sub_model(theory, setup.terms, process.particles, gauge),
                         process,
                         identity.order,
                         {.exact_orders = true, .colour_probe = true}},
                        {}});
  }
  return vanishing_sum(std::move(summands),
                       random_momenta(theory, process, setup.energy(), setup.seed),
                       theory.digits());
}

Residual growth_residual(const Theory& theory, const Identity& identity, const Setup& setup) {
  const Process& process = identity.process;
  const SubModel part = sub_model(theory, setup.terms, process.particles, Gauge::unitary);
  require_power_law(part);
  const LegSet probed = generic_legs(theory.model(), process);
  const auto amplitudes = std::make_shared<const ProcessAmplitudes>(
      part, process, identity.order, AmplitudeOptions{.probed_legs = probed, .exact_orders = true});
  const auto at = [=, &theory, &process, &setup](const Mp& multiple, const TermFactors& factors) {
    const Momenta<Mp> p = random_momenta(theory, process, multiple * setup.energy(), setup.seed);
    return (*amplitudes)(p, polarisations(theory, process, probed, p, setup), factors);
  };
  const int digits = growth_digits(theory.model(), identity);
  const auto size = [at, &theory] {
    const WorkingPrecision precision(theory.digits());
    return length_of(at(1, scrambled));
  };
  const auto highest_power = [=, &setup](const Mp& moderate) {
    const WorkingPrecision precision(digits);
    const Mp high = length_of(at(power_of_ten(growth_decades), scrambled));
    if (high == 0) return setup.allowed_power;
    // The amplitude may well be a thousand times smaller than its highest power alone.
    return static_cast<int>(std::ceil((decimal_exponent(high / moderate) - 3) / growth_decades));
  };
  const auto evaluate = [=, &setup](const TermFactors& factors) {
    const WorkingPrecision precision(digits);
    return forbidden_powers<Numbers>(setup,
                                     [&](const Mp& multiple) { return at(multiple, factors); });
  };
  const auto slopes = [=, &theory, &process, &setup] {
    const WorkingPrecision precision(digits);
    return forbidden_powers<Slopes>(setup, [&](const Mp& multiple) {
      const Momenta<Mp> p = random_momenta(theory, process, multiple * setup.energy(), setup.seed);
      return amplitudes->slopes(p, polarisations(theory, process, probed, p, setup));
    });
  };
  return {amplitudes->terms(), size, evaluate, slopes, highest_power};
}

Residual width_residual(const Theory& theory, const Identity& identity, const Setup& setup) {
  const Process& decay = identity.process;
  if (decay.legs() != 3) throw Unsupported("only two-body widths are compared");
  const int digits = theory.digits();
  const WorkingPrecision precision(digits);
  const Number stated = theory.value(theory.model().stated_widths[identity.width].formula);
  const ProcessAmplitudes amplitudes(
      sub_model(theory, setup.terms, decay.particles, Gauge::unitary), decay, Order::higher, {});
  const Momenta<Mp> p = random_momenta(theory, decay, 0, setup.seed);
  const Mp factor = to_mp(averaging_factor(theory.model(), decay)) * two_body_phase_space(p);
  const auto width = [=](const TermFactors& factors) {
    const WorkingPrecision inner(digits);
    return Mp(factor * pow(length_of(amplitudes(p, {}, factors)), 2));
  };
  return {amplitudes.terms(), [=] { return std::max(abs(stated), width(scrambled)); },
          [=](const TermFactors& factors) {
            const WorkingPrecision inner(digits);
            return Residuals{{width(factors) - stated}};
          }};
}

}  // namespace helicheck::laws
