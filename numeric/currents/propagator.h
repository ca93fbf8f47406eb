#pragma once

#include "numeric/currents/line_momenta.h"

namespace helicheck {

/// The propagator of one line: unitary gauge with a mass, else Feynman or de Donder gauge.
class Propagator {
 public:
  /// `factor` multiplies it.
  Propagator(Recorder& recorder, const WaveStore& store, LineMomenta& momenta, const Model& model,
             const Process& process, LegSet legs, int particle, const Value& factor);

  /// From an amputated current to the wave that enters the next vertex.
  Components operator()(const Components& source) const;

 private:
  Quad fermion_numerator(const Quad& source) const;
  Quad vector_numerator(const Quad& source) const;
  std::vector<Quad> tensor_numerator(const Components& source) const;

  const Particle& particle_;
  Quad q_;
  Value mass_;
  /// 1/m^2, or zero where the numerator has no q q terms.
  Value inverse_mass2_;
  Value trace_weight_;
  /// i/(q^2 - m^2 + i m Gamma), or i times the sum over the tower.
  ComplexValue pole_;
};

}  // namespace helicheck
