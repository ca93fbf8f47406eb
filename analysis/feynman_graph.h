#pragma once

#include <set>
#include <string>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// A tree diagram as one reads it: from the first incoming leg towards the final state.
struct FeynmanGraph {
  struct Edge {
    /// Nodes. The particle flows from the one to the other.
    int from;
    int to;
    int particle;
    /// The legs that give it its momentum: an external leg itself, the outgoing legs that come of
    /// an s-channel line, or the first beam and the outgoing legs on its side of a t-channel line.
    LegSet legs;
  };

  /// From 1, among all diagrams of the process, whichever of them it has chosen.
  int number = 0;
  /// The first nodes are the outer ends of the legs; node `legs + k` is vertex k.
  int legs = 0;
  /// Positions in Model::vertices. Vertex 0 has the first leg.
  std::vector<int> vertices;
  /// Each comes before those beyond it. Those that leave a vertex are in the order of their lowest
  /// legs, but the way to the second beam is the last.
  std::vector<Edge> edges;
  /// Without those that add up to zero.
  CouplingOrders orders;

  bool is_internal(const Edge& edge) const { return edge.from >= legs && edge.to >= legs; }
};

/// The diagrams of a process, perhaps none, also those with vertices that no route can evaluate.
/// They are counted as in MadGraph: a vertex is one choice, whatever its colour and Lorentz
/// structures, but its terms of different coupling orders are different choices.
std::vector<FeynmanGraph> feynman_graphs(const Model& model, const Process& process);
/// Refuses a process that has none.
std::vector<FeynmanGraph> require_feynman_graphs(const Model& model, const Process& process);

/// The diagram as Process::chosen_diagrams has it.
std::set<PlacedVertex> placed_vertices(const Model& model, const FeynmanGraph& graph);

/// "QCD=2 QED=1"
std::string orders_label(const FeynmanGraph& graph);

/// Counted from 1.
std::vector<int> leg_numbers(LegSet legs);

}  // namespace helicheck
