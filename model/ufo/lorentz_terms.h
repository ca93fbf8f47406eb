#pragma once

#include <span>
#include <vector>

#include "model/ufo/structures.h"

namespace helicheck::ufo {

/// A LorentzTerm times a constant that need not be rational.
struct ScaledTerm {
  Expr factor;
  LorentzTerm term;
  /// As in DiracString.
  bool had_lone_c = false;
};

/// The Lorentz indices of a Metric, a P, an Epsilon or a Gamma; none of another tensor.
std::span<int> lorentz_indices(Tensor& tensor);

/// Whether a product must carry the indices of all legs, or none.
enum class OpenIndices : std::uint8_t { of_all_legs, none };

/// Sums the indices of a product of metrics, momenta, epsilons and Dirac matrices. A trace makes
/// several terms of it.
std::vector<ScaledTerm> contracted(TensorProduct product, const IncomingLegs& legs,
                                   OpenIndices open, FreshIndices& fresh);

}  // namespace helicheck::ufo
