#pragma once

#include <optional>

#include "numeric/currents/helicity_filter.h"
#include "numeric/currents/kernel.h"

namespace helicheck {

/// The propagator of one line. A massive boson is in unitary gauge unless it has a Goldstone boson;
/// a massless one is in Feynman or de Donder gauge. A model may state its own propagator. The
/// numerator of a polarised parent is the sum over some states of a particle with the mass
/// sqrt(q^2).
class Propagator {
 public:
  /// The line carries the momenta of `legs`, and brings `particle` to the next vertex. `factor`
  /// multiplies it.
  Propagator(WaveStore& store, LineMomenta& momenta, const Model& model, const Process& process,
             LegSet legs, int particle, const Value& factor);

  /// From an amputated current to the wave that enters the next vertex.
  WaveComponents operator()(const WaveComponents& source);

 private:
  /// A numerator that the model states acts like a vertex with two legs.
  struct StatedNumerator {
    Kernel kernel;
    Kernel::Binding binding;
  };

  void use_stated(const CustomPropagator& stated, LineMomenta& momenta, LegSet legs,
                  const Expr& denominator);
  void polarise(const Polarisation& polarisation, const Value& q2, const LegMass& mass);
  WaveComponents polarised_numerator(const WaveComponents& source) const;
  WaveComponents stated_numerator(StatedNumerator& stated, const WaveComponents& source);

  WaveComponents numerator(const WaveComponents& source) const;
  DiracSpinor slash_plus(const DiracSpinor& psi, const ComplexValue& mass) const;
  LorentzVector vector_numerator(const LorentzVector& source) const;
  VectorSpinor vector_spinor_numerator(const VectorSpinor& source) const;
  TensorWave tensor_numerator(const TensorSource& source) const;

  Recorder& recorder_;
  WaveStore& store_;
  Spin spin_;
  LorentzVector q_;
  /// With its sign. It is real but in the complex-mass scheme.
  ComplexValue mass_;
  /// 1/m^2, or zero where the numerator has no q q terms.
  ComplexValue inverse_mass2_;
  /// Of spin 2: 1/3, or 1/2 without a mass.
  Value trace_weight_;
  std::optional<StatedNumerator> stated_;
  std::optional<HelicityFilter> filter_;
  /// Of a polarised vector: the factor of q q in its auxiliary state.
  ComplexValue auxiliary_;
  /// All but the numerator: i/(q^2 - m^2 + i |m| Gamma), i times the sum over the tower, or one
  /// over the stated denominator.
  ComplexValue pole_;
};

}  // namespace helicheck
