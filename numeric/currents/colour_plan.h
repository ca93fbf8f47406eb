#pragma once

#include <vector>

#include "numeric/colour/colour_basis.h"
#include "numeric/currents/current_graph.h"

namespace helicheck {

/// A current has one component for each element of its own smallest colour basis. This says how
/// the components of smaller currents feed them.
struct ColourPlan {
  struct Feed {
    /// The structure of the vertex that it goes through, as a position in colour_structures().
    int structure;
    /// The component of each line that meets.
    std::vector<int> sources;
    ColourComponents targets;
  };
  struct Line {
    int components = 1;
    /// By join.
    std::vector<std::vector<Feed>> feeds = {};
  };

  std::vector<Line> lines;
  /// By closure; the sources are the line, then the amputated line.
  std::vector<std::vector<Feed>> closures;
  std::vector<ColourTensor> basis;
  std::vector<ColourSquare> squares;
};

/// The different colour structures of a vertex.
std::vector<ColourStructure> colour_structures(const Vertex& vertex);

ColourPlan plan_colour(const Model& model, const CurrentGraph& graph);

}  // namespace helicheck
