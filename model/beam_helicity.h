#pragma once

#include <array>
#include <optional>

#include "model/process.h"

namespace helicheck {

/// The sign of the one helicity of a massless fermion that the vertices of the model couple to, as
/// -1 for a neutrino and +1 for an antineutrino. Nothing for any other particle.
///
/// Vertices with a spin-2 particle do not count: some models let gravity couple to a right-handed
/// neutrino that no source of a beam can make.
std::optional<int> only_helicity(const Model& model, int particle);

/// The degree of polarisation of each beam, where the user gave one.
using GivenPolarisations = std::array<std::optional<Rational>, 2>;

/// Those that were given. Any other beam is unpolarised, unless it has only_helicity(). One
/// that the process itself polarises has 0.
std::array<Rational, 2> beam_polarisations(const Model& model, const Process& process,
                                           const GivenPolarisations& given);

}  // namespace helicheck
