#pragma once

#include <functional>

#include "checks/result.h"
#include "numeric/currents/wave_functions.h"

namespace helicheck {

using WaveFunctionSource =
    std::function<WaveFunctions(const Particle&, const Parameters&, bool, const FourVector<Mp>&)>;

/// The sums over the spin states of spin 1/2, 1, 3/2 and 2, with and without a mass, at random
/// momenta, along the z axis and at rest.
std::vector<CheckResult> check_completeness(const CheckOptions& options,
                                            const WaveFunctionSource& waves = wave_functions);

}  // namespace helicheck
