#include "numeric/currents/recursion.h"

#include <algorithm>
#include <tuple>

#include "base/limits.h"
#include "model/width_scheme.h"
#include "numeric/colour/generic_component.h"
#include "numeric/currents/colour_plan.h"
#include "numeric/currents/kernel.h"
#include "numeric/currents/propagator.h"

namespace helicheck {
namespace {

using Tuning = RecordingOptions::Tuning;

/// The spin state of each leg.
using SpinStates = std::array<int, limits::legs>;

constexpr int colour_probes = 2;

WaveComponents input_polarisation(Recorder& recorder, Spin spin) {
  const auto input_vector = [&] {
    return LorentzVector{recorder.input(), recorder.input(), recorder.input(), recorder.input()};
  };
  if (spin == Spin::vector) return input_vector();
  if (spin != Spin::tensor) throw std::logic_error("only a vector or spin 2 can be probed");
  return TensorWave{{input_vector(), input_vector(), input_vector(), input_vector()}};
}

/// All that a tape reads. It has to be asked for before the first step.
struct TapeInputs {
  std::vector<std::array<Value, 3>> momenta;
  /// By leg.
  std::map<int, WaveComponents> probes;
  Value free_mass;

  TapeInputs(Recorder& recorder, const Model& model, const Process& process,
             const RecordingOptions& options)
      : momenta(process.legs()) {
    for (auto& p : momenta) p = {recorder.input(), recorder.input(), recorder.input()};
    for (int leg = 0; leg < process.legs(); ++leg) {
      if ((options.probed_legs >> leg & 1) == 0) continue;
      probes.emplace(leg,
                     input_polarisation(recorder, model.particles[process.particles[leg]].spin));
    }
    if (options.free_mass_leg) free_mass = recorder.input();
  }
};

std::vector<LegMomentum> leg_momenta(Recorder& recorder, const Model& model, const Process& process,
                                     const RecordingOptions& options, const TapeInputs& inputs) {
  std::vector<LegMomentum> legs;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const LegMass mass = leg == options.free_mass_leg
                             ? LegMass{inputs.free_mass, inputs.free_mass, 1 / inputs.free_mass}
                             : leg_mass(recorder, model.particles[process.particles[leg]].mass);
    legs.push_back(options.beams_along_z && process.is_incoming(leg)
                       ? beam_momentum(inputs.momenta[leg][2], leg == 0 ? 1 : -1, mass)
                       : leg_momentum(inputs.momenta[leg], mass));
  }
  return legs;
}

/// In the form of ColourBasis::squares().
std::vector<ColourSquare> probing_combinations(const ColourBasis& basis) {
  std::vector<ColourSquare> result(colour_probes, {1, {}});
  for (int probe = 0; probe < colour_probes; ++probe) {
    for (int i = 0; i < basis.size(); ++i)
      result[probe].combination.emplace_back(i, generic_component(basis.elements()[i], probe));
  }
  return result;
}

class BerendsGiele {
 public:
  BerendsGiele(Recorder& recorder, const Model& model, const Process& process,
               const CurrentGraph& graph, const RecordingOptions& options)
      : recorder_(recorder),
        model_(model),
        process_(process),
        graph_(graph),
        options_(options),
        colour_(plan_colour(model, graph)),
        inputs_(recorder, model, process, options),
        momenta_(recorder, store_, leg_momenta(recorder, model, process, options, inputs_),
                 process.incoming),
        waves_(graph.currents.size()) {}

  RecordedAmplitudes record() {
    for (int leg = 0; leg < process_.legs(); ++leg) record_leg(leg);
    for (int current = process_.legs(); current < std::ssize(graph_.currents); ++current)
      record_current(current);
    return record_closures();
  }

 private:
  /// One colour decomposition of one join: the same for all spin states.
  struct Contribution {
    const Kernel* kernel;
    Kernel::Binding binding;
    const CurrentGraph::Join* join;
    const ColourPlan::Decomposition* colour;
    std::vector<Kernel::Target> targets = {};
  };

  /// Steps through the states of some legs, the last one fastest.
  bool advance(SpinStates& states, LegSet legs) const {
    for (int leg = process_.legs() - 1; leg >= 0; --leg) {
      if ((legs >> leg & 1) == 0) continue;
      if (++states[leg] < std::ssize(waves_[leg])) return true;
      states[leg] = 0;
    }
    return false;
  }

  const StoredWave& wave(int current, const SpinStates& states, int colour) const {
    std::size_t position = 0;
    for (int leg = 0; leg < process_.legs(); ++leg) {
      if ((graph_.currents[current].legs >> leg & 1) != 0)
        position = position * waves_[leg].size() + states[leg];
    }
    return waves_[current][position * colour_.currents[current].components + colour];
  }

  void record_leg(int leg) {
    if (inputs_.probes.contains(leg)) {
      WaveComponents probe = inputs_.probes.at(leg);
      if (auto* h = std::get_if<TensorWave>(&probe)) h->trace = trace_of(h->rows);
      return waves_[leg].push_back(store_.add_wave(probe));
    }
    const Particle& particle = model_.particles[process_.particles[leg]];
    const SpinBasis basis{(options_.helicity_legs >> leg & 1) != 0, options_.without_gauge_terms};
    for (const WaveComponents& state :
         external_waves(recorder_, particle, process_.is_incoming(leg), momenta_.leg(leg), basis)) {
      waves_[leg].push_back(store_.add_wave(state));
      if (const auto* epsilon = std::get_if<StoredVector>(&waves_[leg].back()))
        store_.declare_orthogonal(*epsilon, momenta_.of(LegSet{1} << leg));
    }
  }

  const Kernel& kernel(int vertex_number, int open_leg, int structure) {
    const std::tuple key(vertex_number, open_leg, structure);
    if (const auto known = kernels_.find(key); known != kernels_.end()) return known->second;
    const Vertex& vertex = model_.vertices[vertex_number];
    const ColourStructure colour = colour_structures(vertex)[structure];
    std::vector<Kernel::Term> terms;
    for (int number = 0; number < std::ssize(vertex.terms); ++number) {
      const VertexTerm& term = vertex.terms[number];
      if (term.colour != colour) continue;
      const Value knob = options_.tuning == Tuning::couplings
                             ? recorder_.knob(coupling_knob(vertex_number, number))
                             : 1;
      terms.push_back({recorder_.constant(term.coupling * colour_phase(colour)) * knob,
                       &term.lorentz, term.form_factor});
    }
    std::vector<Spin> spins;
    spins.reserve(vertex.particles.size());
    for (const int particle : vertex.particles) spins.push_back(model_.particles[particle].spin);
    return kernels_.try_emplace(key, recorder_, spins, open_leg, std::move(terms)).first->second;
  }

  std::vector<Contribution> contributions_to(int number, std::vector<Source>& sources) {
    const CurrentGraph::Current& current = graph_.currents[number];
    std::vector<Contribution> result;
    for (std::size_t j = 0; j < current.joins.size(); ++j) {
      const CurrentGraph::Join& join = current.joins[j];
      std::vector<LegSet> behind;
      int open_leg = 0;
      for (const int part : join.currents) {
        if (part == CurrentGraph::open_leg) open_leg = static_cast<int>(behind.size());
        behind.push_back(part == CurrentGraph::open_leg ? momenta_.complement(current.legs)
                                                        : graph_.currents[part].legs);
      }
      for (const ColourPlan::Decomposition& colour : colour_.currents[number].joins[j]) {
        const Kernel& used = kernel(join.vertex, open_leg, colour.structure);
        Contribution made{&used, used.bind(momenta_, behind), &join, &colour};
        for (const auto& [component, weight] : colour.result)
          made.targets.push_back({&sources[component], recorder_.number(join.sign * weight)});
        result.push_back(std::move(made));
      }
    }
    return result;
  }

  /// False if one of them vanishes.
  bool gather_waves(const Contribution& contribution, const SpinStates& states,
                    std::vector<StoredWave>& waves) const {
    waves.assign(contribution.join->currents.size(), {});
    for (std::size_t leg = 0; leg < waves.size(); ++leg) {
      const int part = contribution.join->currents[leg];
      if (part == CurrentGraph::open_leg) continue;
      waves[leg] = wave(part, states, contribution.colour->parts[leg]);
      if (vanishes(waves[leg])) return false;
    }
    return true;
  }

  void record_current(int number) {
    const CurrentGraph::Current& current = graph_.currents[number];
    std::optional<Propagator> propagator;
    if (!current.amputated) {
      propagator.emplace(store_, momenta_, model_, process_, current.legs, current.particle,
                         options_.tuning == Tuning::lines ? recorder_.knob(number) : 1);
    }
    std::vector<Source> sources(colour_.currents[number].components);
    std::vector<Contribution> contributions = contributions_to(number, sources);
    std::vector<StoredWave> waves;
    SpinStates states{};
    do {
      for (Contribution& contribution : contributions) {
        if (gather_waves(contribution, states, waves))
          contribution.kernel->apply(store_, contribution.binding, waves, contribution.targets);
      }
      for (Source& source : sources) {
        const WaveComponents amputated =
            source.take(store_, model_.particles[current.particle].spin);
        waves_[number].push_back(
            store_.add_wave(propagator ? (*propagator)(amputated) : amputated));
      }
    } while (advance(states, current.legs));
  }

  std::vector<ComplexValue> colour_ordered_amplitudes(const SpinStates& states) {
    std::vector<ComplexSum> sums(colour_.basis.size());
    for (std::size_t c = 0; c < graph_.closures.size(); ++c) {
      const CurrentGraph::Closure& closure = graph_.closures[c];
      for (const ColourPlan::Decomposition& colour : colour_.closures[c]) {
        const StoredWave& heaviest = wave(closure.heaviest, states, colour.parts[0]);
        const StoredWave& others = wave(closure.amputated, states, colour.parts[1]);
        if (vanishes(heaviest) || vanishes(others)) continue;
        const auto weight = [&](const Rational& exact) {
          return recorder_.number(exact).scaled(closure.sign);
        };
        if (colour.result.size() == 1) {
          const auto& [component, exact] = colour.result.front();
          store_.add_contraction(sums[component], weight(exact), heaviest, others);
          continue;
        }
        ComplexSum contraction;
        store_.add_contraction(contraction, 1, heaviest, others);
        const ComplexValue shared = contraction.take();
        for (const auto& [component, exact] : colour.result)
          sums[component].add(shared, weight(exact));
      }
    }
    std::vector<ComplexValue> amplitudes(sums.size());
    std::ranges::transform(sums, amplitudes.begin(), &ComplexSum::take);
    return amplitudes;
  }

  RecordedAmplitudes record_closures() {
    RecordedAmplitudes result;
    result.colour_basis = colour_.basis.elements();
    std::vector<std::vector<std::pair<int, Value>>> combinations;
    for (const ColourSquare& square :
         options_.colour_probe ? probing_combinations(colour_.basis) : colour_.basis.squares()) {
      result.colour_weights.push_back(square.weight);
      combinations.emplace_back();
      for (const auto& [position, weight] : square.combination)
        combinations.back().emplace_back(position, recorder_.number(weight));
    }
    SpinStates states{};
    do {
      const std::vector<ComplexValue>& ordered =
          result.colour_ordered.emplace_back(colour_ordered_amplitudes(states));
      result.by_state.emplace_back();
      for (const auto& combination : combinations) {
        ComplexSum sum;
        for (const auto& [position, weight] : combination) sum.add(ordered[position], weight);
        result.by_state.back().push_back(sum.take());
      }
    } while (advance(states, process_.all_legs()));
    return result;
  }

  Recorder& recorder_;
  const Model& model_;
  const Process& process_;
  const CurrentGraph& graph_;
  const RecordingOptions& options_;
  ColourPlan colour_;
  WaveStore store_;
  TapeInputs inputs_;
  LineMomenta momenta_;
  /// By vertex, open leg and colour structure.
  std::map<std::tuple<int, int, int>, Kernel> kernels_;
  /// By current, then by spin state and colour component.
  std::vector<std::vector<StoredWave>> waves_;
};

}  // namespace

RecordedAmplitudes record_amplitudes(Recorder& recorder, const Model& model, const Process& process,
                                     const CurrentGraph& graph, const RecordingOptions& options) {
  return BerendsGiele(recorder, model, process, graph, options).record();
}

Value colour_summed(Recorder& recorder, const RecordedAmplitudes& amplitudes, std::size_t state) {
  Sum sum;
  for (std::size_t colour = 0; colour < amplitudes.colour_weights.size(); ++colour) {
    const ComplexValue& z = amplitudes.by_state[state][colour];
    if (is_zero(z)) continue;
    const Value weight = recorder.number(amplitudes.colour_weights[colour]);
    sum.add(weight * z.re, z.re).add(weight * z.im, z.im);
  }
  return sum.take();
}

bool has_conserved_source(const Model& model, const Process& process, const CurrentGraph& graph) {
  const auto has_width = [&](const CurrentGraph::Current& current) {
    return current.has_propagator() && line_has_width(model, process, current.legs) &&
           !model.particles[current.particle].width.is_zero();
  };
  return model.built_in && !has_complex_masses(model) &&
         std::ranges::none_of(graph.currents, has_width);
}

}  // namespace helicheck
