#pragma once

#include "checks/model/residual.h"

/// The laws of a process, from its helicity amplitudes by currents at one random point.
namespace helicheck::laws {

/// The amplitude with a pure gauge polarisation, for a massless vector or a spin-2 particle.
Residual ward_residual(const Theory& theory, const Identity& identity, const Setup& setup);

/// In Feynman gauge the polarisation p/m of a massive vector gives the amplitude of its Goldstone
/// boson, times a phase. Their difference vanishes, also if it is taken on several legs at once.
Residual goldstone_residual(const Theory& theory, const Identity& identity, const Setup& setup);

/// The amplitude in Feynman gauge less that in unitary gauge.
Residual gauge_residual(const Theory& theory, const Identity& identity, const Setup& setup);

/// The coefficients of the forbidden powers of the energy. Far above all masses the amplitude is a
/// polynomial in the energy, so as many energies as there are powers fix them one by one.
Residual growth_residual(const Theory& theory, const Identity& identity, const Setup& setup);

/// The width from the vertices less the formula of decays.py.
Residual width_residual(const Theory& theory, const Identity& identity, const Setup& setup);

Momenta<Mp> random_momenta(const Theory& theory, const Process& process, const Mp& energy,
                           std::uint64_t seed);

}  // namespace helicheck::laws
