#pragma once

#include "symbolic/traces/tensor.h"

namespace helicheck {

/// A tensor for each colour structure. Each f stands for i f, as in symbolic/traces/colour_trace.h.
using ColouredTensor = std::map<ColourStructure, Tensor>;

/// What is attached to one leg of a vertex.
struct AttachedLine {
  LineEnd line;
  /// Its colour index.
  int colour;
  /// The incoming momentum is sign * momentum.
  Label momentum;
  int sign;
};

using AttachedLines = std::vector<AttachedLine>;

/// Turns Feynman rules into tensors, by giving their legs the indices and momenta of the lines that
/// are attached to them. Its arguments must outlive it.
class RuleTensors {
 public:
  RuleTensors(const Model& model, const Process& process, TensorAlgebra& algebra)
      : model_(&model), process_(&process), algebra_(&algebra) {}

  /// `legs` are those behind the vertex. They keep its summed colours apart from those of others.
  ColouredTensor vertex(const Vertex& vertex, const AttachedLines& lines, LegSet legs);

  /// Adds a term, without its colour.
  void add(Tensor& sum, const VertexTerm& term, const AttachedLines& lines, const Scalar& factor);

  /// A formula in the parameters and the momentum_product()s of the lines.
  Scalar form_factor(const Expr& formula, const AttachedLines& lines);

 private:
  void add(Tensor& sum, const LorentzTerm& lorentz, const AttachedLines& lines);
  Expr dot_formula(Label p, Label q) const;

  const Model* model_;
  const Process* process_;
  TensorAlgebra* algebra_;
};

}  // namespace helicheck
