#pragma once

#include <map>

#include "model/inputs.h"
#include "model/ufo/formulas.h"

namespace helicheck::ufo {

/// Where each particle of the files is in Model::particles. Ghosts are absent, and in unitary gauge
/// so are Goldstone bosons.
using ParticlePositions = std::map<const Value*, int>;

/// What a vertex is that has this particle and else only physical ones.
FileVertex::Kind kind_of_field(const Value& particle);

/// Adds the particles of the files, with their propagators, to a model that has its parameters.
/// Goldstone bosons are not yet paired with their vectors.
ParticlePositions add_particles(Model& model, CardContext& context,
                                const Declarations& declarations, const FormulaReader& formulas);

/// SARAH declares a charged Goldstone boson with the wrong sign. Gives it the charge that all its
/// vertices ask for, with a warning.
void orient_goldstone_charges(Model& model);

}  // namespace helicheck::ufo
