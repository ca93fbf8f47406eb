#pragma once

#include <optional>
#include <vector>

#include "symbolic/traces/helicity_matrices.h"
#include "symbolic/traces/rule_tensors.h"

namespace helicheck {

/// The propagators of a model as tensors. Its arguments must outlive it.
class Propagators {
 public:
  Propagators(const Model& model, const Process& process, RuleTensors& rules,
              TensorAlgebra& algebra)
      : model_(&model), process_(&process), rules_(&rules), algebra_(&algebra) {}

  /// With its factor i, from LineEnd::stem to `end`, where it brings the particle to a vertex.
  Tensor of(const Particle& particle, const AttachedLine& end, bool with_width);

 private:
  /// The mass in a numerator.
  struct NumeratorMass {
    Scalar mass;
    /// What divides its q q terms; nothing if it has none.
    std::optional<Scalar> squared;
    /// Only a massless spin-2 particle has de Donder gauge.
    bool is_massless = false;
  };

  bool is_tower(const Particle& particle) const { return particle.kaluza_klein && model_->tower; }
  NumeratorMass mass_of(const Particle& particle) const;

  Tensor custom(const Particle& particle, const AttachedLine& end, bool with_width);
  Scalar pole(const Particle& particle, Label q, bool with_width);
  Tensor numerator(Spin spin, const NumeratorMass& mass, const AttachedLine& end);
  Tensor transverse(const NumeratorMass& mass, Label q, Label mu, Label nu);
  Tensor dirac(LineEnd row, LineEnd column, Label q, const Scalar& mass) const;
  Tensor rarita_schwinger(const NumeratorMass& mass, const AttachedLine& end);
  Tensor fierz_pauli(const NumeratorMass& mass, const AttachedLine& end);
  Tensor polarised_numerator(const Particle& particle, const Polarisation& polarisation,
                             const AttachedLine& end);
  /// From `column` to `row`, for the indices from `index` on and the spinor, whose doubled
  /// helicities add up to one of `totals`.
  Tensor projector(const HelicityMatrices& matrices, Spin spin, LineEnd row, LineEnd column,
                   int index, const std::vector<int>& totals);

  const Model* model_;
  const Process* process_;
  RuleTensors* rules_;
  TensorAlgebra* algebra_;
};

}  // namespace helicheck
