#pragma once

#include "analysis/routes.h"
#include "base/proved_digits.h"

namespace helicheck {

/// In GeV, of a decay into two particles with any selection of orders and polarisations.
CorrectNumber partial_width(const Model& model, const Process& decay, Method method, int digits);

/// The decay whose |M|^2 is the same in all directions, and gives the same width. Refuses any other
/// process than a decay into two.
Process isotropic_two_body_decay(Process decay);

}  // namespace helicheck
