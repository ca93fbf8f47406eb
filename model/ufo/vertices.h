#pragma once

#include <map>

#include "model/model.h"
#include "model/ufo/formulas.h"

namespace helicheck::ufo {

/// Where each particle of the files is in Model::particles. Ghosts and Goldstone bosons are absent.
using ParticlePositions = std::map<const Value*, int>;

/// Adds the vertices of the files to a model that has its particles and parameters.
void add_vertices(Model& model, const Declarations& declarations, const FormulaReader& formulas,
                  const ParticlePositions& positions);

}  // namespace helicheck::ufo
