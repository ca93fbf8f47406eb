#pragma once

#include <vector>

#include "model/lagrangian/theory.h"

/// The parts of a Lagrangian that its checks look at, as Feynman rules. In that form a total
/// derivative is a rule that vanishes when the momenta add up to zero.
namespace helicheck::lag {

/// Of L less its Hermitian conjugate.
std::vector<Vertex> antihermitian_rules(const Theory& theory);

struct GaugeChange {
  struct OfTerm {
    Place place;
    std::vector<Vertex> rules;
  };
  /// Those of the theory, then the parameters of the transformation and the components of scalars.
  Model particles;
  std::vector<OfTerm> terms;
  /// Terms in particles on which the group does not act, since it is broken.
  std::vector<Place> left_out;
};

/// The change of each term under an infinitesimal transformation of one gauge group.
GaugeChange gauge_change(Theory theory, int group);

/// Rules with one or two legs.
struct FreeRules {
  std::vector<Vertex> given;
  /// What the declared spins and masses call for.
  std::vector<Vertex> canonical;
};

FreeRules free_rules(Theory theory);

/// One product of a term.
struct DimensionedProduct {
  Place place;
  Expr coefficient;
  /// Of its fields and derivatives.
  Rational dimension;
};

std::vector<DimensionedProduct> dimensioned_products(const Theory& theory);

}  // namespace helicheck::lag
