#include "numeric/currents/recursion.h"

#include <algorithm>
#include <tuple>

#include "base/limits.h"
#include "numeric/currents/colour_plan.h"
#include "numeric/currents/kernel.h"
#include "numeric/currents/propagator.h"

namespace helicheck {
namespace {

using Tuning = RecordingOptions::Tuning;

/// The spin state of each leg.
using States = std::array<int, limits::legs>;

std::vector<LegMomentum> input_momenta(Recorder& recorder, const Model& model,
                                       const Process& process, const RecordingOptions& options,
                                       std::vector<Value>& probe) {
  std::vector<std::array<Value, 3>> inputs(process.legs());
  for (auto& p : inputs) p = {recorder.input(), recorder.input(), recorder.input()};
  if (options.probed_leg) {
    probe.resize(model.particles[process.particles[*options.probed_leg]].spin == Spin::tensor ? 16
                                                                                              : 4);
    for (Value& component : probe) component = recorder.input();
  }
  const Value free_mass = options.free_mass_leg ? recorder.input() : 0;

  std::vector<LegMomentum> legs;
  for (int leg = 0; leg < process.legs(); ++leg) {
    const LegMass mass = leg == options.free_mass_leg
                             ? LegMass{free_mass, 1 / free_mass}
                             : leg_mass(recorder, model.particles[process.particles[leg]].mass);
    legs.push_back(options.beams_along_z && process.is_incoming(leg)
                       ? beam_momentum(inputs[leg][2], leg == 0 ? 1 : -1, mass)
                       : leg_momentum(inputs[leg], mass));
  }
  return legs;
}

Components probe_wave(const std::vector<Value>& probe) {
  Components wave{.quads = std::vector<Quad>(probe.size() / 4)};
  Sum trace;
  for (int i = 0; i < std::ssize(probe); ++i) {
    wave.quads[i / 4][i % 4] = probe[i];
    if (wave.quads.size() > 1 && i / 4 == i % 4) trace.add(probe[i], metric(i / 4));
  }
  wave.scalar = trace.take();
  return wave;
}

class Recursion {
 public:
  Recursion(Recorder& recorder, const Model& model, const Process& process,
            const CurrentGraph& graph, const RecordingOptions& options)
      : recorder_(recorder),
        model_(model),
        process_(process),
        graph_(graph),
        options_(options),
        colour_(plan_colour(model, graph)),
        momenta_(recorder, store_, input_momenta(recorder, model, process, options, probe_),
                 process.incoming),
        waves_(graph.currents.size()) {}

  RecordedAmplitudes record() {
    for (int leg = 0; leg < process_.legs(); ++leg) record_leg(leg);
    for (int line = process_.legs(); line < std::ssize(graph_.currents); ++line) record_line(line);
    return record_closures();
  }

 private:
  /// One use of a kernel in a line: the same for all spin states.
  struct Contribution {
    const Kernel* kernel;
    const std::vector<int>* lines;
    const std::vector<int>* colours;
    std::vector<int> operands;
    std::vector<Kernel::Target> targets;
  };

  /// Steps through the states of some legs, the last one fastest.
  bool advance(States& states, LegSet legs) const {
    for (int leg = process_.legs() - 1; leg >= 0; --leg) {
      if ((legs >> leg & 1) == 0) continue;
      if (++states[leg] < std::ssize(waves_[leg])) return true;
      states[leg] = 0;
    }
    return false;
  }

  const Wave& wave(int line, const States& states, int colour) const {
    std::size_t position = 0;
    for (int leg = 0; leg < process_.legs(); ++leg) {
      if ((graph_.currents[line].legs >> leg & 1) != 0)
        position = position * waves_[leg].size() + states[leg];
    }
    return waves_[line][position * colour_.lines[line].components + colour];
  }

  void record_leg(int leg) {
    if (leg == options_.probed_leg) return waves_[leg].push_back(store_.add(probe_wave(probe_)));
    const Particle& particle = model_.particles[process_.particles[leg]];
    const SpinBasis basis{(options_.helicity_legs >> leg & 1) != 0, options_.without_gauge_terms};
    for (const Components& state :
         external_waves(recorder_, particle, process_.is_incoming(leg), momenta_.leg(leg), basis)) {
      waves_[leg].push_back(store_.add(state));
      if (particle.spin == Spin::vector)
        store_.declare_orthogonal(waves_[leg].back().first_quad, momenta_.of(LegSet{1} << leg));
    }
  }

  const Kernel& kernel(int vertex_number, int own_leg, int structure) {
    const std::tuple key(vertex_number, own_leg, structure);
    if (const auto known = kernels_.find(key); known != kernels_.end()) return known->second;
    const Vertex& vertex = model_.vertices[vertex_number];
    const ColourStructure colour = colour_structures(vertex)[structure];
    std::vector<Kernel::Term> terms;
    for (int term = 0; term < std::ssize(vertex.terms); ++term) {
      if (vertex.terms[term].colour != colour) continue;
      const Value knob = options_.tuning == Tuning::couplings
                             ? recorder_.knob(coupling_knob(vertex_number, term))
                             : 1;
      terms.push_back(
          {recorder_.constant(vertex.terms[term].coupling * colour_phase(colour)) * knob,
           &vertex.terms[term].lorentz});
    }
    return kernels_.try_emplace(key, recorder_, model_, vertex, own_leg, terms).first->second;
  }

  std::vector<Contribution> contributions_to(int number, std::vector<Source>& sources) {
    const CurrentGraph::Current& line = graph_.currents[number];
    std::vector<Contribution> result;
    for (std::size_t j = 0; j < line.joins.size(); ++j) {
      const CurrentGraph::Join& join = line.joins[j];
      std::vector<LegSet> behind;
      behind.reserve(join.lines.size());
      for (const int part : join.lines)
        behind.push_back(part == CurrentGraph::own_line ? ~line.legs : graph_.currents[part].legs);
      const int own_leg = static_cast<int>(std::ranges::find(join.lines, CurrentGraph::own_line) -
                                           join.lines.begin());
      for (const ColourPlan::Feed& feed : colour_.lines[number].feeds[j]) {
        const Kernel& used = kernel(join.vertex, own_leg, feed.structure);
        Contribution made{&used, &join.lines, &feed.sources, used.bind(momenta_, behind), {}};
        for (const auto& [colour, weight] : feed.targets)
          made.targets.push_back({&sources[colour], recorder_.number(join.sign * weight)});
        result.push_back(std::move(made));
      }
    }
    return result;
  }

  void record_line(int number) {
    const CurrentGraph::Current& line = graph_.currents[number];
    std::optional<Propagator> propagator;
    if (!line.amputated) {
      propagator.emplace(recorder_, store_, momenta_, model_, process_, line.legs, line.particle,
                         options_.tuning == Tuning::lines ? recorder_.knob(number) : 1);
    }
    std::vector<Source> sources(colour_.lines[number].components);
    std::vector<Contribution> contributions = contributions_to(number, sources);
    std::vector<const Wave*> meeting;
    States states{};
    do {
      for (Contribution& contribution : contributions) {
        meeting.clear();
        for (const int part : *contribution.lines) {
          meeting.push_back(part == CurrentGraph::own_line
                                ? nullptr
                                : &wave(part, states, (*contribution.colours)[meeting.size()]));
        }
        if (std::ranges::any_of(meeting, [](const Wave* w) { return w != nullptr && w->is_zero; }))
          continue;
        contribution.kernel->apply(store_, contribution.operands, meeting, contribution.targets);
      }
      for (Source& source : sources) {
        const Components current = source.take(store_, model_.particles[line.particle]);
        waves_[number].push_back(store_.add(propagator ? (*propagator)(current) : current));
      }
    } while (advance(states, line.legs));
  }

  std::vector<ComplexValue> colour_ordered_amplitudes(const States& states) {
    std::vector<ComplexSum> sums(colour_.basis.size());
    for (std::size_t c = 0; c < graph_.closures.size(); ++c) {
      const CurrentGraph::Closure& closure = graph_.closures[c];
      const Spin spin = model_.particles[graph_.currents[closure.line].particle].spin;
      for (const ColourPlan::Feed& feed : colour_.closures[c]) {
        const Wave& heaviest = wave(closure.line, states, feed.sources[0]);
        const Wave& others = wave(closure.amputated, states, feed.sources[1]);
        if (heaviest.is_zero || others.is_zero) continue;
        ComplexSum contraction;
        const bool shared = feed.targets.size() > 1;
        const auto weight = [&](std::size_t target) {
          return recorder_.number(feed.targets[target].second).scaled(closure.sign);
        };
        store_.add_closure(shared ? contraction : sums[feed.targets[0].first],
                           shared ? 1 : weight(0), spin, heaviest, others);
        if (!shared) continue;
        const ComplexValue value = contraction.take();
        for (std::size_t t = 0; t < feed.targets.size(); ++t)
          sums[feed.targets[t].first].add(value, weight(t));
      }
    }
    std::vector<ComplexValue> amplitudes(sums.size());
    std::ranges::transform(sums, amplitudes.begin(), &ComplexSum::take);
    return amplitudes;
  }

  RecordedAmplitudes record_closures() {
    RecordedAmplitudes result;
    result.colour_basis = colour_.basis;
    std::vector<std::vector<std::pair<int, Value>>> combinations;
    for (const ColourSquare& square : colour_.squares) {
      result.colour_weights.push_back(square.weight);
      combinations.emplace_back();
      for (const auto& [position, weight] : square.combination)
        combinations.back().emplace_back(position, recorder_.number(weight));
    }
    States states{};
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
  std::vector<Value> probe_;
  LineMomenta momenta_;
  std::map<std::tuple<int, int, int>, Kernel> kernels_;
  /// By line, then by spin state and colour component.
  std::vector<std::vector<Wave>> waves_;
};

}  // namespace

RecordedAmplitudes record_amplitudes(Recorder& recorder, const Model& model, const Process& process,
                                     const CurrentGraph& graph, const RecordingOptions& options) {
  return Recursion(recorder, model, process, graph, options).record();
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

std::vector<Mp> momentum_inputs(const Momenta<Mp>& momenta) {
  std::vector<Mp> inputs;
  for (const FourVector<Mp>& p : momenta) inputs.insert(inputs.end(), {p[1], p[2], p[3]});
  return inputs;
}

bool has_conserved_source(const Model& model, const Process& process, const CurrentGraph& graph) {
  return model.built_in &&
         std::ranges::none_of(graph.currents, [&](const CurrentGraph::Current& line) {
           return !line.joins.empty() && !line.amputated && !process.is_t_channel(line.legs) &&
                  !model.particles[line.particle].width.is_zero();
         });
}

}  // namespace helicheck
