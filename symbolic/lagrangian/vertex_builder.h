#pragma once

#include <map>
#include <vector>

#include "symbolic/lagrangian/couplings.h"
#include "symbolic/lagrangian/differentiate.h"
#include "symbolic/lagrangian/expansion.h"

namespace helicheck::lag {

/// Collects terms of a Lagrangian, and gives their vertices.
class VertexBuilder {
 public:
  /// Both must outlive this.
  VertexBuilder(TensorAlgebra& algebra, CouplingWriter& writer)
      : algebra_(algebra), writer_(writer) {}

  /// `place` is where the term stands in its file.
  void add(const Monomial& term, const ex& coefficient, const Place& place);

  /// In the order of their particles, without names. A rule whose terms differ in their coupling
  /// orders is several vertices in a row.
  std::vector<Vertex> vertices();

 private:
  struct Terms {
    TermSum sum;
    std::vector<Place> places;
  };

  TensorAlgebra& algebra_;
  CouplingWriter& writer_;
  std::map<std::vector<int>, Terms> terms_;
};

}  // namespace helicheck::lag
