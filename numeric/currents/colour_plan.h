#pragma once

#include <vector>

#include "numeric/colour/colour_basis.h"
#include "numeric/currents/current_graph.h"

namespace helicheck {

/// The colour of the recursion, worked out exactly before any momentum is known.
///
/// A current is a tensor in the colours of its legs and of its open line. It has one component for
/// each element of a smallest basis of the tensors that its joins give. The plan says how the
/// components of smaller currents add to those of a larger one.
struct ColourPlan {
  /// One basis element of each current that meets at a vertex, joined by one of its structures,
  /// and written in the basis of the new current.
  struct Decomposition {
    /// A position in colour_structures().
    int structure;
    /// The component at each leg of the vertex.
    std::vector<int> parts;
    ColourComponents result;
  };
  struct Current {
    int components = 1;
    /// By join.
    std::vector<std::vector<Decomposition>> joins = {};
  };

  std::vector<Current> currents;
  /// By closure. The parts are the heaviest current, then the amputated one.
  std::vector<std::vector<Decomposition>> closures;
  /// Of the amplitude. The label of each index is the number of its leg.
  ColourBasis basis;
};

/// The different colour structures of a vertex.
std::vector<ColourStructure> colour_structures(const Vertex& vertex);

ColourPlan plan_colour(const Model& model, const CurrentGraph& graph);

}  // namespace helicheck
