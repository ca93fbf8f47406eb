#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// Which off-shell currents a process has, and how each is made from smaller ones.
///
/// The current J(S, f) is the sum of all trees that join the external legs S into one line of the
/// particle f. It obeys the recursion of Berends and Giele,
///
///     J(S, f) = propagator * sum of vertex(J(S1, f1), J(S2, f2), ...),
///
/// over the vertices and the ways to split S. The recursion need not run up to all legs but one.
/// Give each leg a weight, and call a set light if it weighs less than the other legs. Every tree
/// has just one vertex at which all branches are light. There its heaviest branch is contracted
/// with the amputated current of the others, so no current of a heavy set has a propagator.
///
/// Fermion wave functions anticommute. A current has those of its legs in rising order.
struct CurrentGraph {
  /// In Join::currents, the leg of the vertex where the new current leaves.
  static constexpr int open_leg = -1;

  /// A term of the recursion.
  struct Join {
    int vertex;
    /// The current at each leg of the vertex.
    std::vector<int> currents;
    /// From sorting the external fermions, which come in the order of `currents`.
    int sign;
  };
  struct Current {
    LegSet legs;
    /// What it brings to the next vertex.
    int particle;
    bool amputated = false;
    /// None for an external leg.
    std::vector<Join> joins = {};

    bool has_propagator() const { return !joins.empty() && !amputated; }
  };
  /// A term of the amplitude: a current contracted with the amputated current of the other legs.
  struct Closure {
    int heaviest;
    int amputated;
    /// From sorting the external fermions, of which those of `heaviest` come first.
    int sign;
    int group = 0;
  };

  /// Current i is leg i, and each comes after those that it is made from.
  std::vector<Current> currents;
  std::vector<Closure> closures;
  /// Positions in Model::vertices.
  std::vector<int> vertices;
  /// Of closures whose sums are needed apart; 0 if only the whole amplitude is.
  int groups = 0;
  /// With squared orders: the pairs of groups whose product counts, the lower one first.
  std::vector<std::pair<int, int>> interferences = {};
};

enum class Grouping : std::uint8_t {
  by_orders,   ///< by the powers of the orders that have a squared bound, if there are any
  by_diagram,  ///< group i is Process::chosen_diagrams[i]
};

/// Refuses a process that has no diagram, or needs what is not supported.
CurrentGraph find_currents(const Model& model, const Process& process,
                           Grouping grouping = Grouping::by_orders);

}  // namespace helicheck
