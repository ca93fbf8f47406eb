#pragma once

#include <span>

#include "numeric/currents/kernel_plan.h"
#include "numeric/currents/line_momenta.h"
#include "numeric/currents/source.h"

namespace helicheck {

/// Records what the terms of one colour structure of a vertex make of the waves that meet there.
class Kernel {
 public:
  struct Term {
    ComplexValue coupling;
    const LorentzStructure* structure;
  };
  struct Target {
    Source* source;
    Value weight;
  };

  Kernel(Recorder& recorder, const Model& model, const Vertex& vertex, int own_leg,
         const std::vector<Term>& terms);

  /// The momentum operands, given the external legs behind each leg of the vertex.
  std::vector<int> bind(LineMomenta& momenta, const std::vector<LegSet>& legs) const;

  /// `operands` comes from bind(). The wave at the own leg is not read.
  void apply(WaveStore& store, std::vector<int>& operands, std::span<const Wave* const> waves,
             std::span<const Target> targets) const;

 private:
  using Monomial = KernelPlan::Monomial;

  int fermion_wave(WaveStore& store, const Monomial& monomial, const std::vector<int>& operands,
                   std::span<const Wave* const> waves, std::size_t gammas_left) const;

  KernelPlan plan_;
  /// Of each monomial in turn, with its coupling.
  std::vector<ComplexValue> coefficients_;
  int own_leg_;
  int row_leg_ = -1;
  int column_leg_ = -1;
};

}  // namespace helicheck
