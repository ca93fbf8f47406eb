#pragma once

#include <vector>

#include "checks/model/theory.h"

namespace helicheck::laws {

/// Vertices of one term each, with the coupling 1, of which a rule for these legs may be a sum: the
/// renormalisable ones, and those of that `order` which other particles of the same spins and
/// colours have.
std::vector<Vertex> vertex_ansatz(const Theory& theory, const Legs& legs, Order order);

/// Whether the `particle` may carry the charge that a massless vector or a spin-2 `boson` couples
/// to.
bool acts_on(const Particle& boson, const Particle& particle);

}  // namespace helicheck::laws
