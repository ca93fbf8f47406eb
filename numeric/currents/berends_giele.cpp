#include "numeric/currents/berends_giele.h"

#include <algorithm>

#include "base/error.h"
#include "base/interrupt.h"
#include "numeric/currents/propagator.h"

namespace helicheck {
namespace {

using Tuning = RecordingOptions::Tuning;

WaveComponents input_polarisation(Recorder& recorder, Spin spin) {
  const auto input_vector = [&] {
    return LorentzVector{recorder.input(), recorder.input(), recorder.input(), recorder.input()};
  };
  if (spin == Spin::vector) return input_vector();
  if (spin != Spin::tensor) throw std::logic_error("only a vector or spin 2 can be probed");
  return TensorWave{{input_vector(), input_vector(), input_vector(), input_vector()}};
}

Value combined(const std::vector<std::pair<int, Value>>& weights, const std::vector<Value>& values,
               Sum& sum) {
  for (const auto& [position, weight] : weights) sum.add(values[position], weight);
  return sum.take();
}

}  // namespace

BerendsGiele::BerendsGiele(Recorder& recorder, const RecursionPlan& plan)
    : recorder_(recorder),
      plan_(plan),
      inputs_(read_inputs()),
      momenta_(recorder, store_, leg_momenta(), plan.process.incoming),
      waves_(plan.graph.currents.size()) {
  for (int leg = 0; leg < plan.process.legs(); ++leg) record_leg(leg);
  for (std::size_t closure = 0; closure < plan.graph.closures.size(); ++closure) {
    closures_.emplace_back();
    for (const ColourPlan::Decomposition& colour : plan.colour.closures[closure])
      closures_.back().push_back(recorded(colour.result, plan.graph.closures[closure].sign));
  }
  for (const ColourComponents& combination : plan.colour_sum.sums)
    sums_.push_back(recorded(combination));
  for (const ColourSquare& square : plan.colour_sum.squares)
    squares_.push_back(recorded(square.combination));
}

BerendsGiele::Inputs BerendsGiele::read_inputs() const {
  Inputs inputs{std::vector<std::array<Value, 3>>(plan_.process.legs()), {}, 0};
  for (auto& p : inputs.momenta) p = {recorder_.input(), recorder_.input(), recorder_.input()};
  for (int leg = 0; leg < plan_.process.legs(); ++leg) {
    if ((plan_.options.probed_legs >> leg & 1) == 0) continue;
    const Spin spin = plan_.model.particles[plan_.process.particles[leg]].spin;
    inputs.probes.emplace(leg, input_polarisation(recorder_, spin));
  }
  if (plan_.options.free_mass_leg) inputs.free_mass = recorder_.input();
  return inputs;
}

std::vector<LegMomentum> BerendsGiele::leg_momenta() const {
  const Value& free_mass = inputs_.free_mass;
  std::vector<LegMomentum> legs;
  for (int leg = 0; leg < plan_.process.legs(); ++leg) {
    const Particle& particle = plan_.model.particles[plan_.process.particles[leg]];
    const LegMass mass = leg == plan_.options.free_mass_leg
                             ? LegMass{free_mass, free_mass, 1 / free_mass}
                             : leg_mass(recorder_, particle.mass);
    legs.push_back(plan_.options.beams_along_z && plan_.process.is_incoming(leg)
                       ? beam_momentum(inputs_.momenta[leg][2], leg == 0 ? 1 : -1, mass)
                       : leg_momentum(inputs_.momenta[leg], mass));
  }
  return legs;
}

void BerendsGiele::record_leg(int leg) {
  if (inputs_.probes.contains(leg)) {
    WaveComponents probe = inputs_.probes.at(leg);
    if (auto* h = std::get_if<TensorWave>(&probe)) h->trace = trace_of(h->rows);
    return waves_[leg].push_back(store_.add_wave(probe));
  }
  const Particle& particle = plan_.model.particles[plan_.process.particles[leg]];
  const SpinBasis basis{
      (plan_.options.helicity_legs >> leg & 1) != 0 || plan_.process.polarisations.contains(leg),
      plan_.options.without_gauge_terms};
  const std::vector<WaveComponents> states =
      external_waves(recorder_, particle, plan_.process.is_incoming(leg), momenta_.leg(leg), basis);
  const std::vector<int> all = particle.helicities();
  // A check may try the value zero for a mass that is still a symbol.
  if (states.size() != all.size()) throw Unsupported("the mass of " + particle.name + " is zero");
  for (const int helicity : helicities_of(plan_.model, plan_.process, leg)) {
    waves_[leg].push_back(store_.add_wave(states[std::ranges::find(all, helicity) - all.begin()]));
    if (const auto* epsilon = std::get_if<StoredVector>(&waves_[leg].back()))
      store_.declare_orthogonal(*epsilon, momenta_.of(LegSet{1} << leg));
  }
}

std::size_t BerendsGiele::count_states(LegSet legs) const {
  std::size_t count = 1;
  for (int leg = 0; leg < plan_.process.legs(); ++leg) {
    if ((legs >> leg & 1) != 0) count *= waves_[leg].size();
  }
  return count;
}

SpinStates BerendsGiele::state(LegSet legs, std::size_t number) const {
  SpinStates states{};
  for (int leg = plan_.process.legs() - 1; leg >= 0; --leg) {
    if ((legs >> leg & 1) == 0) continue;
    states[leg] = static_cast<int>(number % waves_[leg].size());
    number /= waves_[leg].size();
  }
  return states;
}

std::size_t BerendsGiele::position_of(int current, const SpinStates& states) const {
  std::size_t number = 0;
  for (int leg = 0; leg < plan_.process.legs(); ++leg) {
    if ((plan_.graph.currents[current].legs >> leg & 1) != 0)
      number = number * waves_[leg].size() + states[leg];
  }
  return number * plan_.colour.currents[current].components;
}

BerendsGiele::Combination BerendsGiele::recorded(const ColourComponents& components,
                                                 int sign) const {
  Combination combination;
  combination.reserve(components.size());
  for (const auto& [position, weight] : components)
    combination.emplace_back(position, recorder_.number(weight.rational()).scaled(sign));
  return combination;
}

const Kernel& BerendsGiele::kernel(int vertex_number, int open_leg, int structure) {
  const std::tuple key(vertex_number, open_leg, structure);
  if (const auto known = kernels_.find(key); known != kernels_.end()) return known->second;
  const Vertex& vertex = plan_.model.vertices[vertex_number];
  const ColourStructure colour = colour_structures(vertex)[structure];
  std::vector<Kernel::Term> terms;
  for (int number = 0; number < std::ssize(vertex.terms); ++number) {
    const VertexTerm& term = vertex.terms[number];
    if (term.colour != colour) continue;
    const Value knob = plan_.options.tuning == Tuning::couplings
                           ? recorder_.knob(coupling_knob(vertex_number, number))
                           : 1;
    terms.push_back({recorder_.constant(term.coupling * colour_phase(colour)) * knob, &term.lorentz,
                     term.form_factor});
  }
  std::vector<Spin> spins;
  spins.reserve(vertex.particles.size());
  for (const int particle : vertex.particles) spins.push_back(plan_.model.particles[particle].spin);
  return kernels_.try_emplace(key, recorder_, spins, open_leg, std::move(terms)).first->second;
}

std::vector<BerendsGiele::Contribution> BerendsGiele::contributions_to(
    int number, std::vector<Source>& sources) {
  const CurrentGraph::Current& current = plan_.graph.currents[number];
  std::vector<Contribution> result;
  for (std::size_t j = 0; j < current.joins.size(); ++j) {
    const CurrentGraph::Join& join = current.joins[j];
    std::vector<LegSet> behind;
    int open_leg = 0;
    for (const int part : join.currents) {
      if (part == CurrentGraph::open_leg) open_leg = static_cast<int>(behind.size());
      behind.push_back(part == CurrentGraph::open_leg ? momenta_.complement(current.legs)
                                                      : plan_.graph.currents[part].legs);
    }
    for (const ColourPlan::Decomposition& colour : plan_.colour.currents[number].joins[j]) {
      const Kernel& used = kernel(join.vertex, open_leg, colour.structure);
      Contribution made{&used, used.bind(momenta_, behind), &join, &colour};
      for (const auto& [component, weight] : recorded(colour.result, join.sign))
        made.targets.push_back({&sources[component], weight});
      result.push_back(std::move(made));
    }
  }
  return result;
}

/// False if one of them vanishes.
bool BerendsGiele::gather_waves(const Contribution& contribution, const SpinStates& states,
                                std::vector<StoredWave>& waves) const {
  waves.assign(contribution.join->currents.size(), {});
  for (std::size_t leg = 0; leg < waves.size(); ++leg) {
    const int part = contribution.join->currents[leg];
    if (part == CurrentGraph::open_leg) continue;
    waves[leg] = waves_[part][position_of(part, states) + contribution.colour->parts[leg]];
    if (vanishes(waves[leg])) return false;
  }
  return true;
}

void BerendsGiele::record_current(int number, std::span<const SpinStates> states) {
  const CurrentGraph::Current& current = plan_.graph.currents[number];
  const Spin spin = plan_.model.particles[current.particle].spin;
  std::optional<Propagator> propagator;
  if (!current.amputated) {
    propagator.emplace(store_, momenta_, plan_.model, plan_.process, current.legs, current.particle,
                       plan_.options.tuning == Tuning::lines ? recorder_.knob(number) : 1);
  }
  std::vector<Source> sources(plan_.colour.currents[number].components);
  std::vector<Contribution> contributions = contributions_to(number, sources);
  waves_[number].resize(count_states(current.legs) * sources.size());
  std::vector<StoredWave> meeting;
  for (const SpinStates& state : states) {
    heed_interrupt();
    for (Contribution& contribution : contributions) {
      if (gather_waves(contribution, state, meeting))
        contribution.kernel->apply(store_, contribution.binding, meeting, contribution.targets);
    }
    std::size_t position = position_of(number, state);
    for (Source& source : sources) {
      const WaveComponents amputated = source.take(store_, spin);
      waves_[number][position++] =
          store_.add_wave(propagator ? (*propagator)(amputated) : amputated);
    }
  }
}

ComplexValue BerendsGiele::contraction(const CurrentGraph::Closure& closure,
                                       const ColourPlan::Decomposition& colour,
                                       const SpinStates& state) const {
  const auto wave_of = [&](int current, int component) {
    return waves_[current][position_of(current, state) + component];
  };
  ComplexSum sum;
  store_.add_contraction(sum, 1, wave_of(closure.heaviest, colour.parts[0]),
                         wave_of(closure.amputated, colour.parts[1]));
  return sum.take();
}

StateAmplitudes BerendsGiele::colour_ordered_amplitudes(std::span<const SpinStates> states,
                                                        std::optional<int> group) {
  const auto components = static_cast<std::size_t>(plan_.colour.basis.size());
  amplitude_sums_.resize(std::max(amplitude_sums_.size(), components * states.size()));
  const auto sum_of = [&](std::size_t component, std::size_t state) -> ComplexSum& {
    return amplitude_sums_[component * states.size() + state];
  };
  ComplexSum contraction;
  std::vector<std::array<const StoredWave*, 2>> meeting(states.size());
  for (std::size_t c = 0; c < closures_.size(); ++c) {
    const CurrentGraph::Closure& closure = plan_.graph.closures[c];
    heed_interrupt();
    if (group && closure.group != *group) continue;
    std::ranges::transform(states, meeting.begin(), [&](const SpinStates& state) {
      const auto waves_of = [&](int current) -> const StoredWave* {
        return waves_[current].data() + position_of(current, state);
      };
      return std::array{waves_of(closure.heaviest), waves_of(closure.amputated)};
    });
    for (std::size_t d = 0; d < closures_[c].size(); ++d) {
      const std::vector<int>& parts = plan_.colour.closures[c][d].parts;
      const Combination& targets = closures_[c][d];
      for (std::size_t state = 0; state < states.size(); ++state) {
        const StoredWave& heaviest = meeting[state][0][parts[0]];
        const StoredWave& amputated = meeting[state][1][parts[1]];
        if (targets.size() == 1) {
          store_.add_contraction(sum_of(targets[0].first, state), targets[0].second, heaviest,
                                 amputated);
          continue;
        }
        store_.add_contraction(contraction, 1, heaviest, amputated);
        const ComplexValue shared = contraction.take();
        for (const auto& [component, weight] : targets)
          sum_of(component, state).add(shared, weight);
      }
    }
  }
  StateAmplitudes amplitudes(states.size(), std::vector<ComplexValue>(components));
  for (std::size_t component = 0; component < components; ++component) {
    for (std::size_t state = 0; state < states.size(); ++state)
      amplitudes[state][component] = sum_of(component, state).take();
  }
  return amplitudes;
}

std::vector<ComplexValue> BerendsGiele::orthogonal_amplitudes(
    const std::vector<ComplexValue>& ordered) const {
  // The colour matrix is real. With one part at a time, neighbouring steps read the same numbers.
  std::vector<ComplexValue> orthogonal(squares_.size());
  Sum sum;
  for (const auto part : {&ComplexValue::re, &ComplexValue::im}) {
    std::vector<Value> values(ordered.size());
    std::ranges::transform(ordered, values.begin(), part);
    for (const Combination& weights : sums_) values.push_back(combined(weights, values, sum));
    for (std::size_t i = 0; i < squares_.size(); ++i)
      orthogonal[i].*part = combined(squares_[i], values, sum);
  }
  return orthogonal;
}

}  // namespace helicheck
