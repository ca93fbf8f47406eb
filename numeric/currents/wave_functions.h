#pragma once

#include <vector>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/model.h"

namespace helicheck {

/// For each helicity, the components of one wave function: 1, 4, or 16 with the Lorentz index mu
/// of spin 3/2 and the first one of spin 2 at 4 mu.
using WaveFunctions = std::vector<std::vector<Complex<Mp>>>;

/// Those that currents use for an external particle, at the working precision. Spinors are
/// given as textbooks have them: u and ubar for a fermion, vbar and v for an antifermion.
WaveFunctions wave_functions(const Particle& particle, const Parameters& parameters, bool incoming,
                             const FourVector<Mp>& p);

}  // namespace helicheck
