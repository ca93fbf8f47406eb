#include "checks/model/trial.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/widths.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/process/gauge_identity.h"
#include "model/ufo/formulas.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

/// High energy is this many decades above all masses. A sound amplitude then shows as many digits
/// of cancellation, less a margin for what varies on the way up.
constexpr int decades = 20;
constexpr int high_energy_digits = decades - 6;
constexpr int high_energy_working_digits = 160;
/// Width formulas are often written with the digits of a double.
constexpr int width_digits = 12;

using Terms = std::vector<TermValue>;

/// Unequal factors, under which nothing cancels.
Mp scrambled(int vertex, int term) { return Random(vertex, term).between(0.5, 1.5); }

void set_tolerance(Balance& balance, const Model& model, int digits,
                   const std::function<Mp()>& size_of_terms) {
  balance.tolerance = balance.size * power_of_ten(-digits);
  int rounded = 0;
  for (const int vertex : balance.vertices)
    rounded = ufo::coarser(rounded, model.vertices[vertex].rounded_digits);
  if (rounded == 0) return;
  const Mp of_rounding = size_of_terms() * power_of_ten(2 - rounded);
  if (of_rounding <= balance.tolerance) return;
  balance.tolerance = of_rounding;
  balance.rounded_digits = rounded;
}

/// A law of one vertex: sums of terms, each of which must vanish.
class VertexLaw {
 public:
  VertexLaw(const Model& model, const Legs& legs, std::uint64_t seed)
      : model_(model),
        legs_(legs),
        random_(seed),
        arguments_(random_arguments(model, legs, random_)),
        values_(model.parameters) {}

  std::vector<Terms> hermiticity() {
    std::vector<int> antiparticles;
    for (const int particle : legs_) antiparticles.push_back(model_.antiparticle(particle));
    Terms sum = terms(antiparticles, conjugated(model_, legs_, arguments_));
    for (TermValue& term : sum) term.value = conj(term.value);
    std::ranges::move(terms(legs_, arguments_), std::back_inserter(sum));
    return {sum};
  }

  std::vector<Terms> bose_symmetry() {
    std::vector<VertexArguments> variants;
    for (int leg = 1; leg < std::ssize(legs_); ++leg) {
      if (legs_[leg] == legs_[leg - 1])
        variants.push_back(exchanged(model_, legs_, arguments_, leg - 1, leg));
    }
    return differences(variants);
  }

  std::vector<Terms> symmetric_indices() {
    std::vector<std::size_t> tensors;
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
      if (model_.particles[legs_[leg]].spin != Spin::tensor) continue;
      tensors.push_back(leg);
      for (Complex<Mp>& z : arguments_[leg].wave) z = random_complex(random_);
    }
    std::vector<VertexArguments> transposed;
    for (const std::size_t leg : tensors) {
      std::vector<Complex<Mp>>& h = transposed.emplace_back(arguments_)[leg].wave;
      for (int mu = 0; mu < 4; ++mu) {
        for (int nu = 0; nu < mu; ++nu) std::swap(h[4 * mu + nu], h[4 * nu + mu]);
      }
    }
    return differences(transposed);
  }

 private:
  Terms terms(const std::vector<int>& particles, const VertexArguments& arguments) {
    std::vector<int> vertices;
    for (int index = 0; index < std::ssize(model_.vertices); ++index) {
      const Vertex& vertex = model_.vertices[index];
      if (!std::ranges::is_permutation(vertex.particles, particles)) continue;
      if (!vertex.unsupported.empty())
        throw Unsupported(vertex.name + " is not supported: " + vertex.unsupported);
      vertices.push_back(index);
    }
    return term_values(model_, vertices, particles, arguments, values_);
  }

  std::vector<Terms> differences(const std::vector<VertexArguments>& variants) {
    Terms negated = terms(legs_, arguments_);
    for (TermValue& term : negated) term.value = -term.value;
    std::vector<Terms> sums;
    for (const VertexArguments& variant : variants) {
      std::ranges::copy(negated, std::back_inserter(sums.emplace_back(terms(legs_, variant))));
    }
    return sums;
  }

  const Model& model_;
  const Legs& legs_;
  Random random_;
  VertexArguments arguments_;
  Values values_;
};

std::string vertex_complaint(const Model& model, const Identity& identity) {
  if (identity.law == Law::bose_symmetry)
    return "the rule changes when identical particles are exchanged";
  if (identity.law == Law::symmetric_indices)
    return "the rule changes when the two indices of the spin-2 leg are exchanged";
  const Legs other = conjugate(model, identity.legs);
  if (other == identity.legs) return "the rule is not i times a hermitian operator";
  const std::string names = model.names_of(listed_particles(model, other));
  return vertices_by_legs(model).contains(other)
             ? "the rule is not the conjugate of that for " + names
             : fmt::format("the conjugate vertex {} is missing", names);
}

Balance vertex_balance(const Model& model, const Identity& identity, const CheckOptions& options) {
  VertexLaw law(model, identity.legs, options.seed);
  const std::vector<Terms> sums = identity.law == Law::hermiticity     ? law.hermiticity()
                                  : identity.law == Law::bose_symmetry ? law.bose_symmetry()
                                                                       : law.symmetric_indices();
  Balance balance;
  for (const TermValue& term : sums[0]) {
    balance.size += abs(term.value);
    if (std::ranges::count(balance.vertices, term.vertex) == 0)
      balance.vertices.push_back(term.vertex);
  }
  balance.residuals = [sums](const Rescaling& rescaling) {
    Residuals residuals;
    for (const Terms& sum : sums) {
      Complex<Mp>& total = residuals.emplace_back();
      for (const auto& [vertex, term, value] : sum)
        total += rescaling ? value * rescaling(vertex, term) : value;
    }
    return residuals;
  };
  set_tolerance(balance, model, options.digits, [&] { return balance.size; });
  balance.complaint = [&model, identity] { return vertex_complaint(model, identity); };
  return balance;
}

Momenta<Mp> momenta_at(const Model& model, const Process& process, const Rational& energy,
                       std::uint64_t seed) {
  return Kinematics(model, process).random(energy, seed, 0).momenta();
}

Balance gauge_balance(const Model& model, const Identity& identity, const CheckOptions& options) {
  const Amplitudes amplitudes(model, identity.process, identity.which);
  const Momenta<Mp> momenta =
      in_moving_frame(momenta_at(model, identity.process, identity.energy, options.seed));
  const GaugeProbes probes = gauge_probes(identity.law == Law::ward ? Spin::vector : Spin::tensor,
                                          momenta[identity.which], options.seed);
  const auto residuals = [=](const Rescaling& rescaling) {
    return amplitudes.evaluate(momenta, probes.pure_gauge, rescaling);
  };
  Balance balance{amplitudes.vertices(), residuals,
                  length_of(amplitudes.evaluate(momenta, probes.generic, scrambled))};
  set_tolerance(balance, model, options.digits, [&] { return balance.size; });
  balance.complaint = [residuals, size = balance.size] {
    return fmt::format(
        "a pure gauge polarisation gives |M| = {} in place of 0; its terms are of the size {}",
        to_decimal(length_of(residuals({})), 6), to_decimal(size, 2));
  };
  return balance;
}

/// Unitarity bounds an amplitude of n legs by E^(4 - n). This is the factor from the moderate
/// energy to the high one at which the bound is just missed.
Mp growth_by_one_power(const Process& process) {
  return power_of_ten(decades * (5L - process.legs()));
}

int excess_power(const Process& process, const Mp& moderate, const Mp& high) {
  if (high == 0 || moderate == 0) return 0;
  return 1 + static_cast<int>(std::lround(
                 decimal_exponent(high / moderate / growth_by_one_power(process)) / decades));
}

Balance high_energy_balance(const Model& model, const Identity& identity,
                            const CheckOptions& options) {
  const Process& process = identity.process;
  const Amplitudes amplitudes(model, process);
  std::set<std::pair<int, int>> left_out;
  for (const int index : amplitudes.vertices()) {
    const Vertex& vertex = model.vertices[index];
    for (int term = 0; term < std::ssize(vertex.terms); ++term) {
      if (has_higher_dimension(model, vertex, vertex.terms[term])) left_out.emplace(index, term);
    }
  }
  const auto at_energy = [&](const Rational& energy) {
    return [amplitudes, left_out, momenta = momenta_at(model, process, energy, options.seed)](
               const Rescaling& rescaling) {
      return amplitudes.evaluate(momenta, {}, [&](int vertex, int term) {
        return left_out.contains({vertex, term}) ? Mp(0)
               : rescaling                       ? rescaling(vertex, term)
                                                 : Mp(1);
      });
    };
  };
  const auto high = at_energy(identity.energy * integer_power(10, decades));
  const Mp moderate = length_of(at_energy(identity.energy)(scrambled));
  Balance balance{amplitudes.vertices(), high, moderate * growth_by_one_power(process)};
  set_tolerance(balance, model, high_energy_digits, [&] { return length_of(high(scrambled)); });
  balance.complaint = [=] {
    const Mp length = length_of(high({}));
    return fmt::format(
        "the amplitude grows faster than unitarity allows, by E^{}: |M| = {} at {} GeV",
        std::max(1, excess_power(process, moderate, length)), to_decimal(length, 6),
        to_decimal(to_mp(identity.energy) * power_of_ten(decades), 3));
  };
  return balance;
}

Balance width_balance(const Model& model, const Identity& identity, const CheckOptions& options) {
  const Process& decay = identity.process;
  if (decay.legs() != 3) throw Unsupported("only two-body widths are compared");
  const StatedWidth& source = model.stated_widths[identity.which];
  const Complex<Mp> stated = Values(model.parameters).of(source.formula);
  Legs legs;
  for (int leg = 0; leg < decay.legs(); ++leg) legs.push_back(crossed_particle(model, decay, leg));
  Balance balance;
  std::function<Mp(const Rescaling&)> width = [](const Rescaling&) { return Mp(0); };
  if (vertices_by_legs(model).contains(sorted(legs))) {
    const Amplitudes amplitudes(model, decay);
    const Momenta<Mp> p = momenta_at(model, decay, 0, options.seed);
    const Mp factor = to_mp(averaging_factor(model, decay)) * two_body_phase_space(p);
    width = [=](const Rescaling& rescaling) {
      return factor * pow(length_of(amplitudes.evaluate(p, {}, rescaling)), 2);
    };
    balance.vertices = amplitudes.vertices();
  }
  balance.residuals = [=](const Rescaling& rescaling) {
    return Residuals{width(rescaling) - stated};
  };
  balance.size = std::max(abs(stated), width(scrambled));
  set_tolerance(balance, model, std::min(options.digits, width_digits),
                [&] { return balance.size; });
  balance.complaint = [=, place = source.place] {
    return fmt::format("{} gives {} GeV, the vertices give {} GeV", place,
                       to_decimal(stated.re, 14), to_decimal(width({}), 14));
  };
  return balance;
}

int working_digits_of(const Identity& identity, const CheckOptions& options) {
  return identity.law == Law::high_energy ? high_energy_working_digits
                                          : options.digits + guard_digits;
}

Balance set_up_at(int digits, const Model& model, const Identity& identity,
                  const CheckOptions& options) {
  const WorkingPrecision precision(digits);
  const auto make = identity.is_of_vertex()             ? vertex_balance
                    : identity.law == Law::high_energy  ? high_energy_balance
                    : identity.law == Law::stated_width ? width_balance
                                                        : gauge_balance;
  Balance balance = make(model, identity, options);
  balance.working_digits = digits;
  return balance;
}

CheckResult blank_result(const Model& model, const Identity& identity,
                         const CheckOptions& options) {
  constexpr std::array laws{"hermiticity",
                            "Bose symmetry",
                            "symmetric spin-2 indices",
                            "Ward identity",
                            "spin-2 identity",
                            "high-energy cancellation",
                            "width against decays.py"};
  const std::string law = laws.at(static_cast<int>(identity.law));
  CheckResult result{.name = law, .subject = law};
  std::string process;
  if (identity.is_of_vertex()) {
    const auto vertex = std::ranges::find(model.vertices, identity.legs,
                                          [](const Vertex& v) { return sorted(v.particles); });
    result.name += " of " + label_of(model, *vertex);
  } else {
    const std::string text = to_string(model, identity.process);
    const bool is_gauge = identity.law == Law::ward || identity.law == Law::spin_two;
    result.name = fmt::format(
        "{} in {}", is_gauge ? gauge_identity_name(model, identity.process, identity.which) : law,
        text);
    if (is_gauge) process = shell_word(text) + ' ';
  }
  result.reproduce = fmt::format("helicheck check {}{} --seed {}", process,
                                 command_line(model.request), options.seed);
  return result;
}

/// Whether the size is only what rounding left of a zero.
bool is_void(const Model& model, const Trial& trial, const CheckOptions& options) {
  const Balance finer =
      set_up_at(trial.balance.working_digits + guard_digits, model, trial.identity, options);
  return finer.size < trial.balance.size * power_of_ten(-guard_digits / 2);
}

void judge(Trial& trial, const Model& model, const CheckOptions& options) {
  const Balance& balance = trial.balance;
  const WorkingPrecision precision(balance.working_digits);
  const Mp length = length_of(balance.residuals({}));
  const bool holds = length <= balance.tolerance;
  if (balance.size == 0 && trial.identity.law == Law::stated_width) {
    trial.result.status = Status::pass;
    trial.result.exact = true;
    trial.balance = {};
    return;
  }
  if (balance.size == 0 || (!holds && is_void(model, trial, options)))
    throw Unsupported("every term is zero");
  if (!holds && !trial.identity.excuse.empty())
    throw Unsupported("it cannot hold, since " + trial.identity.excuse);
  const double digits = decimal_exponent(balance.size) - decimal_exponent(length);
  CheckResult& result = trial.result;
  result.status = holds ? Status::pass : Status::fail;
  result.digits = digits > 0 ? std::min<double>(digits, balance.working_digits) : 0;
  if (!holds) {
    result.detail = balance.complaint();
  } else if (balance.rounded_digits > 0) {
    result.digits = std::max<double>(*result.digits, balance.rounded_digits - 2);
    result.detail =
        fmt::format("as far as decimals rounded to {} digits allow", balance.rounded_digits);
  }
}

}  // namespace

Residuals Balance::misfit(const Rescaling& rescaling) const {
  const WorkingPrecision precision(working_digits);
  Residuals result = residuals(rescaling);
  for (Complex<Mp>& residual : result) residual = residual / tolerance;
  return result;
}

Balance set_up(const Model& model, const Identity& identity, const CheckOptions& options) {
  return set_up_at(working_digits_of(identity, options), model, identity, options);
}

bool Trial::uses(int vertex) const {
  return std::ranges::find(balance.vertices, vertex) != balance.vertices.end();
}

Trial run_trial(const Model& model, const Identity& identity, const CheckOptions& options) {
  Trial trial{identity, {}, blank_result(model, identity, options)};
  try {
    trial.balance = set_up(model, identity, options);
    judge(trial, model, options);
  } catch (const Unsupported& reason) {
    trial.balance = {};
    trial.result.detail = reason.what();
  }
  return trial;
}

int intended_growth(const Model& model, const Identity& identity, const CheckOptions& options) {
  const WorkingPrecision precision(2 * high_energy_working_digits);
  Process process = identity.process;
  process.max_orders.clear();
  const Amplitudes amplitudes(model, process);
  const auto length_at = [&](const Rational& energy) {
    return length_of(amplitudes.evaluate(momenta_at(model, process, energy, options.seed)));
  };
  return excess_power(process, length_at(identity.energy),
                      length_at(identity.energy * integer_power(10, decades)));
}

}  // namespace helicheck
