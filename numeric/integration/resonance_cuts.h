#pragma once

#include <vector>

#include "numeric/integration/observable.h"

namespace helicheck {

/// MadGraph's default for bwcutoff.
inline constexpr int widths_of_a_resonance = 15;

/// The cuts that "$" stands for. Wherever a diagram has such an s-channel line, the mass of its
/// legs stays more than widths_of_a_resonance from that of the particle.
std::vector<Observable> resonance_cuts(const Model& model, const Process& process);

}  // namespace helicheck
