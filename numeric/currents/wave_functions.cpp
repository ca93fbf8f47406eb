#include "numeric/currents/wave_functions.h"

#include <algorithm>

#include "numeric/currents/external.h"

namespace helicheck {
namespace {

/// Lists the real and imaginary parts of a wave.
struct WaveListing {
  std::vector<Value>& parts;
  bool as_rows;

  void operator()(const ComplexValue& z) const { parts.insert(parts.end(), {z.re, z.im}); }
  void operator()(const DiracSpinor& psi) const {
    std::ranges::for_each(as_rows ? as_row(psi) : psi, *this);
  }
  void operator()(const LorentzVector& a) const { std::ranges::for_each(a.components, *this); }
  void operator()(const VectorSpinor& psi) const { std::ranges::for_each(psi.spinors, *this); }
  void operator()(const TensorWave& h) const { std::ranges::for_each(h.rows, *this); }
  void operator()(const TensorSource&) const { throw std::logic_error("a source is no wave"); }
};

}  // namespace

WaveFunctions wave_functions(const Particle& particle, const Parameters& parameters, bool incoming,
                             const FourVector<Mp>& p) {
  Recorder recorder(parameters, std::nullopt);
  const std::array inputs{recorder.input(), recorder.input(), recorder.input()};
  const LegMomentum momentum = leg_momentum(inputs, leg_mass(recorder, particle.mass));
  const std::vector<WaveComponents> states =
      external_waves(recorder, particle, incoming, momentum, {});
  std::vector<Value> outputs;
  for (const WaveComponents& state : states)
    std::visit(WaveListing{outputs, particle.is_antifermion() == incoming}, state);
  const std::vector<Mp> parts =
      recorder.finish(outputs).run({p[1], p[2], p[3]}, Arithmetic::multiple);
  WaveFunctions result(states.size());
  for (std::size_t i = 0; i < parts.size(); i += 2)
    result[i * states.size() / parts.size()].emplace_back(parts[i], parts[i + 1]);
  return result;
}

}  // namespace helicheck
