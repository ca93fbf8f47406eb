#pragma once

#include <span>

#include "numeric/currents/kernel_plan.h"
#include "numeric/currents/line_momenta.h"
#include "numeric/currents/source.h"

namespace helicheck {

/// One step of the recursion: the terms of a vertex that share a colour structure, contracted with
/// the waves at all legs but one. What remains is added to the source of the open leg.
class Kernel {
 public:
  struct Term {
    ComplexValue coupling;
    const LorentzStructure* structure;
    Expr form_factor;
  };
  /// A colour component of the new current, and the factor with which it gets the result.
  struct Target {
    Source* source;
    Value weight;
  };
  /// The kernel at one place of the recursion. Its momenta are the same for all spin states.
  struct Binding {
    /// By Operand. apply() fills in those that come from the waves.
    std::vector<StoredVector> operands;
    /// By Term.
    std::vector<ComplexValue> form_factors;
  };

  Kernel(Recorder& recorder, const std::vector<Spin>& spins, int open_leg, std::vector<Term> terms);

  /// `behind` has the external legs whose momenta flow into each leg of the vertex.
  Binding bind(LineMomenta& momenta, const std::vector<LegSet>& behind) const;

  /// `waves` has one for each leg of the vertex. That of the open leg is not read.
  void apply(WaveStore& store, Binding& binding, std::span<const StoredWave> waves,
             std::span<const Target> targets) const;

 private:
  std::vector<Term> terms_;
  KernelPlan plan_;
  /// Of each monomial in turn, with its coupling.
  std::vector<ComplexValue> coefficients_;
  int open_leg_;
};

}  // namespace helicheck
