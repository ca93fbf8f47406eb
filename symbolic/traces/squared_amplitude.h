#pragma once

#include "symbolic/traces/amplitude.h"
#include "symbolic/traces/colour_trace.h"
#include "symbolic/traces/spin_sum.h"

namespace helicheck {

/// How the polarisations of one external boson are summed.
struct PolarisationSum {
  /// With the metric alone, which is right only if the leg meets a conserved current.
  bool metric_only = false;
  /// For a massless boson: the legs whose momenta add up to its reference vector.
  LegSet reference = 0;
};

/// |M|^2 of a process as a program. The model and the process must outlive it.
class SquaredAmplitude {
 public:
  /// Refuses a process that has no diagram, or is Unsupported.
  SquaredAmplitude(const Model& model, const Process& process, bool with_widths);

  /// One for each leg. They assume nothing: a massless boson is transverse in the rest frame of the
  /// process.
  std::vector<PolarisationSum> physical_sums() const;

  /// Sums that give the same |M|^2 with less algebra, if all outputs of ward_identities() vanish.
  std::vector<PolarisationSum> short_sums() const;
  ScalarProgram ward_identities();

  /// Its one output is summed and averaged as usual.
  ScalarProgram me2(const std::vector<PolarisationSum>& sums);

 private:
  struct Weighted {
    Rational weight;
    Tensor tensor;
  };

  const Particle& particle(int leg) const { return model_.particles[process_.particles[leg]]; }
  bool has_ward_identity(int leg) const;
  std::vector<Projector> projectors(const std::vector<PolarisationSum>& sums) const;
  Tensor reduced(const Tensor& tensor, const std::vector<Projector>& projectors);
  Tensor symmetrised(const Tensor& tensor, int leg);
  std::vector<Weighted> colour_components(const std::vector<Projector>& projectors);
  RealScalar square(const Tensor& tensor, const std::vector<Projector>& projectors, int from_leg);

  const Model& model_;
  const Process& process_;
  ScalarRecorder recorder_;
  TensorAlgebra algebra_;
  SpinSum spins_;
  Amplitude amplitude_;
  OrthogonalColours colours_;
};

}  // namespace helicheck
