#pragma once

#include <optional>
#include <set>
#include <vector>

#include "checks/model/cure.h"

/// Looks for a vertex that the model lacks.
///
/// A candidate is what is left of a failing process when some of its legs are joined by vertices
/// that the model has. Its rule is fitted as a sum of the renormalisable structures and of those
/// that the model gives to other particles of the same spins and colours. An effective theory has
/// several vertices for the same legs, so at linear order a rule may also lack a part.
namespace helicheck::laws {

struct MissingVertex {
  Legs legs;
  Order order;
  /// The model has other vertices with these legs.
  bool is_part = false;
  /// One for each term, with a number for its coupling; those of the conjugate vertex too.
  std::vector<Vertex> rule;
  Effect effect;
  /// As FactorCure::is_slip.
  bool is_slip = false;
};

/// An input of zero that takes the vertex of these legs away.
std::optional<InputId> zero_input_of(const Theory& theory, const Legs& legs);

/// The sets of legs that a vertex could have in the diagrams of the test, and none has.
std::set<Legs> absent_vertices(const TestedIdentity& test);

/// Those whose rule restores a sum rule and breaks none.
std::vector<MissingVertex> find_missing_vertices(const TestedIdentities& tests, Tasks& tasks);

}  // namespace helicheck::laws
