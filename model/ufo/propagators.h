#pragma once

#include "model/model.h"
#include "model/ufo/formulas.h"

namespace helicheck::ufo {

/// Gives a particle and its antiparticle the propagator that its `object` names, unless that is the
/// usual one, or marks them as unsupported.
///
/// As in MadGraph, the numerator is multiplied by i, and P(mu, id) flows along the particle from
/// the index 2 to the index 1. The second index of a spin-2 particle is 51 or 52.
void read_propagator(Model& model, int particle, const Value& object,
                     const FormulaReader& formulas);

}  // namespace helicheck::ufo
