#pragma once

#include <vector>

#include "model/process.h"

namespace helicheck {

/// Which off-shell currents a process has, and how each is made from smaller ones.
///
/// Every tree has one vertex at which all branches are light, by a weight given to the legs. So
/// only the currents of light sets of legs are needed. At that vertex the heaviest branch is
/// contracted with an amputated current of the others.
struct CurrentGraph {
  static constexpr int own_line = -1;

  struct Join {
    int vertex;
    /// The line at each leg of the vertex; own_line at one of them.
    std::vector<int> lines;
    /// From bringing the fermions into the order of the legs.
    int sign;
  };
  struct Current {
    LegSet legs;
    /// What the line brings to the next vertex.
    int particle;
    bool amputated = false;
    /// None for an external leg.
    std::vector<Join> joins = {};
  };
  /// A term of the amplitude.
  struct Closure {
    int line;
    int amputated;
    int sign;
  };

  /// Line i is leg i, and each line comes after those that it is made from.
  std::vector<Current> currents;
  std::vector<Closure> closures;
  /// Positions in Model::vertices.
  std::vector<int> vertices;
};

/// Refuses a process that has no diagram, or needs what is not supported.
CurrentGraph find_currents(const Model& model, const Process& process);

}  // namespace helicheck
