#pragma once

#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/model.h"

namespace helicheck {

/// For each helicity, the 4 or 16 components of one wave function.
using WaveFunctions = std::vector<std::vector<Complex<Mp>>>;

/// Those that currents use for an external particle, at the working precision.
WaveFunctions wave_functions(const Particle& particle, const Parameters& parameters, bool incoming,
                             const FourVector<Mp>& p);

}  // namespace helicheck
