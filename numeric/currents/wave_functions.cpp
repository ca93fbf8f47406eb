#include "numeric/currents/wave_functions.h"

#include "numeric/currents/external.h"

namespace helicheck {

WaveFunctions wave_functions(const Particle& particle, const Parameters& parameters, bool incoming,
                             const FourVector<Mp>& p) {
  Recorder recorder(parameters, std::nullopt);
  const std::array inputs{recorder.input(), recorder.input(), recorder.input()};
  const LegMomentum momentum = leg_momentum(inputs, leg_mass(recorder, particle.mass));
  const std::vector<Components> states = external_waves(recorder, particle, incoming, momentum, {});
  std::vector<Value> outputs;
  for (const Components& state : states) {
    for (const Quad& quad : state.quads) {
      for (const ComplexValue& z : quad.components) outputs.insert(outputs.end(), {z.re, z.im});
    }
  }
  const std::vector<Mp> parts =
      recorder.finish(outputs).run({p[1], p[2], p[3]}, Arithmetic::multiple);
  WaveFunctions result(states.size());
  for (std::size_t i = 0; i < parts.size(); i += 2)
    result[i * states.size() / parts.size()].emplace_back(parts[i], parts[i + 1]);
  return result;
}

}  // namespace helicheck
