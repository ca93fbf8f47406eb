#include "numeric/currents/batch.h"

#include "numeric/currents/recursion.h"
#include "numeric/matrix_element.h"

namespace helicheck {
namespace {

/// How much more of a polarised beam has this helicity than of an unpolarised one.
Rational helicity_weight(const Particle& particle, int twice_helicity, const Rational& degree) {
  const std::vector<int> states = particle.helicities();
  const bool favoured = twice_helicity == (degree > 0 ? states.back() : states.front());
  return 1 + abs(degree) * (favoured ? static_cast<int>(states.size()) - 1 : -1);
}

Tape batch_tape(const Model& model, const Process& process, const BatchOptions& options) {
  const CurrentGraph graph = find_currents(model, process);
  RecordingOptions recording{
      .without_gauge_terms = options.tower_leg || has_conserved_source(model, process, graph),
      .beams_along_z = options.beams_along_z,
      .free_mass_leg = options.tower_leg};
  for (int beam = 0; beam < process.incoming; ++beam) {
    if (options.polarisation[beam] != 0) recording.helicity_legs |= LegSet{1} << beam;
  }
  Recorder recorder(model.parameters, model.tower);
  const RecordedAmplitudes amplitudes =
      record_amplitudes(recorder, model, process, graph, recording);
  const Rational average = averaging_factor(model, process);
  Sum total;
  std::size_t state = 0;
  for (const Helicities& helicities : all_helicities(model, process)) {
    Rational weight = average;
    for (int beam = 0; beam < process.incoming; ++beam)
      weight *= helicity_weight(model.particles[process.particles[beam]], helicities[beam],
                                options.polarisation[beam]);
    total.add(recorder.number(weight), colour_summed(recorder, amplitudes, state++));
  }
  return recorder.finish({total.take()});
}

}  // namespace

Batch::Batch(const Model& model, const Process& process, const BatchOptions& options)
    : tape_(batch_tape(model, process, options)),
      program_(tape_, options.unit),
      has_tower_(options.tower_leg.has_value()) {}

Mp Batch::precise(const Momenta<Mp>& momenta, const Mp& tower_mass) const {
  std::vector<Mp> inputs = momentum_inputs(momenta);
  if (has_tower_) inputs.push_back(tower_mass);
  return tape_.run(inputs, Arithmetic::multiple).front();
}

void Batch::Evaluator::set(std::size_t lane, std::span<const FourVector<double>> momenta,
                           double tower_mass) {
  std::size_t input = 0;
  for (const FourVector<double>& p : momenta) {
    for (int k = 1; k < 4; ++k) workspace_.input(input++)[lane] = p[k];
  }
  if (has_tower_) workspace_.input(input)[lane] = tower_mass;
}

}  // namespace helicheck
