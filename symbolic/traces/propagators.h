#pragma once

#include "symbolic/traces/rule_tensors.h"

namespace helicheck {

/// The propagators of a model as tensors. Its arguments must outlive it.
class Propagators {
 public:
  Propagators(const Model& model, RuleTensors& rules, TensorAlgebra& algebra)
      : model_(&model), rules_(&rules), algebra_(&algebra) {}

  /// With its factor i, from LineEnd::stem to `end`, where it brings the particle to a vertex.
  Tensor of(const Particle& particle, const AttachedLine& end, bool with_width);

 private:
  bool is_tower(const Particle& particle) const { return particle.kaluza_klein && model_->tower; }
  Scalar mass_of(const Particle& particle) const;

  Tensor custom(const Particle& particle, const AttachedLine& end, bool with_width);
  Scalar pole(const Particle& particle, Label q, bool with_width);
  Tensor numerator(const Particle& particle, const AttachedLine& end);
  Tensor transverse(const Particle& particle, Label q, Label mu, Label nu);
  Tensor dirac(LineEnd row, LineEnd column, Label q, const Scalar& mass) const;
  Tensor rarita_schwinger(const Particle& particle, const AttachedLine& end);
  Tensor fierz_pauli(const Particle& particle, const AttachedLine& end);

  const Model* model_;
  RuleTensors* rules_;
  TensorAlgebra* algebra_;
};

}  // namespace helicheck
