#include "numeric/currents/amplitudes.h"

#include "numeric/currents/recursion.h"

namespace helicheck {
namespace {

Tape amplitude_tape(const Model& model, const Process& process, const CurrentGraph& graph,
                    const RecordingOptions& options) {
  Recorder recorder(model.parameters, model.tower);
  const RecordedAmplitudes amplitudes = record_amplitudes(recorder, model, process, graph, options);
  std::vector<Value> norms;
  norms.reserve(amplitudes.colour_weights.size());
  for (const Rational& weight : amplitudes.colour_weights)
    norms.push_back(recorder.real_constant(sqrt(Expr(weight))));
  std::vector<Value> outputs;
  for (const std::vector<ComplexValue>& state : amplitudes.by_state) {
    for (std::size_t colour = 0; colour < state.size(); ++colour) {
      outputs.insert(outputs.end(),
                     {norms[colour] * state[colour].re, norms[colour] * state[colour].im});
    }
  }
  return recorder.finish(outputs);
}

Process at_its_highest_orders(Process process) {
  process.selection.min_orders = process.max_orders;
  return process;
}

std::vector<Complex<Mp>> paired(const std::vector<Mp>& parts) {
  std::vector<Complex<Mp>> numbers;
  for (std::size_t i = 0; i < parts.size(); i += 2) numbers.emplace_back(parts[i], parts[i + 1]);
  return numbers;
}

}  // namespace

struct Amplitudes::Compiled {
  std::vector<int> vertices;
  Tape tape;

  std::vector<Mp> inputs(const Momenta<Mp>& momenta, const std::vector<Mp>& probe) const {
    std::vector<Mp> all = momentum_inputs(momenta);
    all.insert(all.end(), probe.begin(), probe.end());
    if (all.size() != tape.inputs) throw std::logic_error("the probe does not fit the probed legs");
    return all;
  }
};

Amplitudes::Amplitudes(const Model& model, const Process& process, std::optional<int> probed_leg)
    : Amplitudes(model, process, AmplitudeOptions{probed_leg ? LegSet{1} << *probed_leg : 0}) {}

Amplitudes::Amplitudes(const Model& model, const Process& process,
                       const AmplitudeOptions& options) {
  const CurrentGraph graph =
      find_currents(model, options.exact_orders ? at_its_highest_orders(process) : process);
  const RecordingOptions recording{.probed_legs = options.probed_legs,
                                   .tuning = RecordingOptions::Tuning::couplings,
                                   .colour_probe = options.colour_probe};
  compiled_ = std::make_shared<const Compiled>(
      Compiled{graph.vertices, amplitude_tape(model, process, graph, recording)});
}

const std::vector<int>& Amplitudes::vertices() const { return compiled_->vertices; }

std::vector<Complex<Mp>> Amplitudes::evaluate(const Momenta<Mp>& momenta,
                                              const std::vector<Mp>& probe,
                                              const Rescaling& rescaling) const {
  const std::vector<Mp> inputs = compiled_->inputs(momenta, probe);
  const auto knobs = [&](int knob) {
    return rescaling(knob / most_terms_of_a_vertex, knob % most_terms_of_a_vertex);
  };
  return paired(compiled_->tape.run(inputs, Arithmetic::multiple, rescaling ? knobs : Knobs()));
}

std::map<std::pair<int, int>, Mp> Amplitudes::slopes(
    const Momenta<Mp>& momenta, const std::vector<Mp>& probe,
    const std::function<Complex<Mp>(std::size_t)>& weight) const {
  std::vector<Mp> weights;
  for (std::size_t i = 0; 2 * i < compiled_->tape.outputs.size(); ++i) {
    const Complex<Mp> w = weight(i);
    weights.insert(weights.end(), {w.re, Mp(-w.im)});
  }
  std::map<std::pair<int, int>, Mp> by_term;
  for (auto& [knob, slope] :
       compiled_->tape.knob_slopes(compiled_->inputs(momenta, probe), weights))
    by_term[{knob / most_terms_of_a_vertex, knob % most_terms_of_a_vertex}] = std::move(slope);
  return by_term;
}

LineContributions line_contributions(const Model& model, const Process& process,
                                     const Momenta<Mp>& momenta, bool as_in_double) {
  const CurrentGraph graph = find_currents(model, process);
  const bool without_gauge_terms = as_in_double && has_conserved_source(model, process, graph);
  const Tape tape = amplitude_tape(model, process, graph,
                                   {.helicity_legs = process.all_legs(),
                                    .without_gauge_terms = without_gauge_terms,
                                    .tuning = RecordingOptions::Tuning::lines});
  const std::vector<Mp> inputs = momentum_inputs(momenta);
  LineContributions result{paired(tape.run(inputs, Arithmetic::multiple)), {}, without_gauge_terms};
  std::set<std::pair<LegSet, int>> propagators;
  for (const CurrentGraph::Current& line : graph.currents) {
    if (line.has_propagator()) propagators.emplace(line.legs, line.particle);
  }
  for (const auto& propagator : propagators) {
    const auto without_it = [&](int knob) {
      return Mp(std::pair(graph.currents[knob].legs, graph.currents[knob].particle) == propagator
                    ? 0
                    : 1);
    };
    std::vector<Complex<Mp>> share = paired(tape.run(inputs, Arithmetic::multiple, without_it));
    for (std::size_t i = 0; i < share.size(); ++i) share[i] = result.total[i] - share[i];
    result.lines.push_back({propagator.first, propagator.second, std::move(share)});
  }
  return result;
}

}  // namespace helicheck
