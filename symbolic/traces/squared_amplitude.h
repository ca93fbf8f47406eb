#pragma once

#include <span>

#include "symbolic/traces/amplitude.h"
#include "symbolic/traces/colour_trace.h"
#include "symbolic/traces/spin_sum.h"

/// |M|^2 from the sum of diagrams.
///
/// The amplitude is split along orthogonal colour tensors, which do not interfere. Each part is
/// squared as if every Lorentz index were that of a vector. For spin 2 and spin 3/2 that sums over
/// too many states, so the square of the trace, which is the part of lower spin, is taken off.
/// With squared orders, each group of diagrams is multiplied only with those that they allow.
namespace helicheck {

/// How the polarisations of one external leg are summed.
struct PolarisationSum {
  /// With the metric alone, which is right only if the leg meets a conserved current.
  bool metric_only = false;
  /// For a massless leg: the legs whose momenta add up to its reference vector.
  LegSet reference = 0;
};

/// |M|^2 of a process as a program. The model and the process must outlive it.
class SquaredAmplitude {
 public:
  /// Refuses a process that has no diagram, or is Unsupported. So is one that by an estimate takes
  /// more than `most_operations`: here, or at the latest before me2() starts to square it.
  SquaredAmplitude(const Model& model, const Process& process, bool with_widths,
                   std::size_t most_operations = limits::trace_operations);

  /// One for each leg. They assume nothing: a massless leg is transverse in the rest frame of the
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

  /// |M|^2 is the sum of weight * right * conj(left) over its interferences.
  struct Squares {
    struct Interference {
      Rational weight;
      const Tensor* left;
      const Tensor* right;
      /// What `right` points to, once a leg is polarised.
      Tensor projected = {};
    };
    std::size_t indices;
    std::vector<Tensor> tensors = {};
    std::vector<Interference> interferences = {};
  };

  SquaredAmplitude(const Model& model, const Process& process, const Diagrams& diagrams,
                   bool with_widths, std::size_t most_operations);

  /// Adding up all diagrams can take seconds, so growing samples of them are tried first.
  static Diagrams unless_too_many(const Model& model, const Process& process, bool with_widths,
                                  std::size_t most_operations);
  /// An estimate for me2() that is quick, since it leaves out the slow projections.
  std::size_t least_operations();
  std::size_t estimate(const Squares& squares, std::span<const int> legs_to_polarise) const;
  void require_moderate(std::size_t operations) const;

  const Particle& particle(int leg) const { return model_.particles[process_.particles[leg]]; }
  bool has_ward_identity(int leg) const;
  std::vector<Projector> projectors(const std::vector<PolarisationSum>& sums) const;
  Tensor reduced(const Tensor& tensor, const std::vector<Projector>& projectors);
  Tensor symmetrised(const Tensor& tensor, int leg);
  std::vector<Weighted> colour_components(const ColouredTensor& amplitude,
                                          const std::vector<Projector>& projectors);
  Squares unpolarised_squares(const std::vector<Projector>& projectors);
  bool shortens_amplitude(int leg) const;
  std::vector<int> polarised_legs() const;
  void polarise(Squares& squares, int leg, const std::vector<PolarisationSum>& sums);
  RealScalar product(const Tensor& left, const Tensor& right,
                     const std::vector<Projector>& projectors, int from_leg);

  const Model& model_;
  const Process& process_;
  std::size_t most_operations_;
  ScalarRecorder recorder_;
  TensorAlgebra algebra_;
  SpinSum spins_;
  /// By group of diagrams. All have the same colour structures.
  std::vector<ColouredTensor> amplitudes_;
  std::vector<std::pair<int, int>> interferences_;
  OrthogonalColours colours_;
};

}  // namespace helicheck
