#pragma once

#include <vector>

#include "model/model.h"
#include "model/ufo/particles.h"

namespace helicheck::ufo {

struct ListedVertex {
  FileVertex vertex;
  std::vector<Expr> couplings;
};

/// Adds the vertices of the files to a model that has its particles and parameters, and
/// lists all of them, also those of the fields that the model leaves out.
std::vector<ListedVertex> add_vertices(Model& model, const Declarations& declarations,
                                       const FormulaReader& formulas,
                                       const ParticlePositions& positions);

}  // namespace helicheck::ufo
