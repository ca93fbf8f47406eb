#pragma once

#include <vector>

#include "model/process.h"
#include "numeric/blocks/vertices.h"
#include "numeric/colour/colour_basis.h"

namespace helicheck::blocks {

/// The diagrams of a process with every propagator cut, one for each colour structure. What several
/// have in common is listed once.
struct CutDiagrams {
  static constexpr int none = -1;

  /// It carries the momentum of `legs` and leads away from them. Line i is external leg i.
  struct Flow {
    LegSet legs;
    int particle;
  };

  /// A term of a vertex between given lines.
  struct Piece {
    Term term;
    /// By leg of the vertex.
    std::vector<int> lines;
    /// The leg whose line leads on to the rest of the diagram; none in the last piece.
    int exit;
  };

  /// A piece and all that leads into it.
  struct Subdiagram {
    int piece;
    /// By leg of the vertex: an earlier sub-diagram, or none for an external line and the exit.
    std::vector<int> parts;
    /// The external legs, in the order in which the parts list them.
    std::vector<int> legs;
  };

  struct Whole {
    Subdiagram diagram;
    /// With the sign of the fermions.
    ColourComponents colour;
  };

  std::vector<Flow> lines;
  std::vector<Piece> pieces;
  std::vector<Subdiagram> subdiagrams;
  std::vector<Whole> diagrams;
  int colour_structures = 0;
  std::vector<ColourSquare> colour_squares;
};

/// A process without a diagram is an InputError.
CutDiagrams cut_diagrams(const Model& model, const std::vector<HandVertex>& vertices,
                         const Process& process);

}  // namespace helicheck::blocks
