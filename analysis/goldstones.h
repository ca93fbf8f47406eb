#pragma once

#include <optional>

#include "base/multiprecision.h"
#include "model/model.h"

/// Goldstone bosons and their vectors, as the vertices of a model relate them.
///
/// Gauge invariance says that a vertex of an incoming vector with the polarisation p/m is a phase
/// times the vertex of its Goldstone boson, if the other legs are physical and on shell. Each
/// vertex of three legs thus has a vote on the phase, and on which vector a Goldstone boson belongs
/// to.
namespace helicheck {

bool has_goldstone_vertices(const Model& model);

/// Pairs each Goldstone boson that has a vertex with a massive vector of its charge and colour, and
/// gives it the mass and the width of that. One that no vector fits is marked as unsupported.
void pair_goldstones(Model& model);

/// The phase in M(vector, polarisation p/m) = phase M(Goldstone boson), both incoming, at the
/// working precision. It is the one that most vertices agree on, and exact if it is a power of i.
/// Nothing if the vector has no Goldstone boson, or if no vertex tells.
std::optional<Complex<Mp>> goldstone_phase(const Model& model, int vector);

}  // namespace helicheck
