#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "model/process.h"

/// The tree diagrams of a process.
///
/// One leg is the root. Each set of the other legs, from the small sets up, is split into parts in
/// every way, and the branches of the parts are joined by every vertex that fits. The branches of
/// the full set that end in the root's particle are the diagrams.
namespace helicheck {

/// A sub-tree of a diagram, with one line sticking out towards the root. Its momentum is the sum
/// of those of its legs, all taken as incoming.
struct Branch {
  static constexpr int none = -1;

  LegSet legs = 0;
  /// The particle that enters the next vertex along the line.
  int particle = 0;
  /// Where its children meet; none for an external leg.
  int vertex = none;
  /// The branch at each leg of the vertex; none at the leg of this branch's own line.
  std::vector<int> children = {};
};

/// It has no sign for Fermi statistics, since that depends on how the terms of its vertices pair
/// the fermions.
struct Diagram {
  /// A branch of all legs but the root. Its own line is the root leg, so it has no propagator.
  int top = 0;
  /// Diagrams of one group have the same power of each order that has a squared bound.
  int group = 0;
};

/// Diagrams share their branches, and a branch comes after its
/// children. Branch i is external leg i.
struct Diagrams {
  int root = 0;
  std::vector<Branch> branches;
  std::vector<Diagram> list;
  int groups = 1;
  /// The pairs of groups whose product counts in |M|^2, each with the lower one first.
  std::vector<std::pair<int, int>> interferences = {{0, 0}};

  /// Visits the branches of a diagram that have a vertex, children first; the top comes last.
  void for_each_branch(const Diagram& diagram, const std::function<void(int)>& visit) const;
};

/// Every diagram that the process selects, perhaps none, with `root` as the root leg. Of the
/// vertices only the particles and the orders matter, so that a route may bring its own.
Diagrams find_diagrams(const Model& model, const std::vector<Vertex>& vertices,
                       const Process& process, int root);

/// Of find_diagrams(), with the same limit. Mostly they need not be listed for that.
std::size_t count_diagrams(const Model& model, const Process& process);

/// As find_diagrams, by default from the last leg. Refuses a process that has no diagram or an
/// unsupported one.
Diagrams require_diagrams(const Model& model, const std::vector<Vertex>& vertices,
                          const Process& process, std::optional<int> root = {});

}  // namespace helicheck
