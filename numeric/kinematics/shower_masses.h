#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/four_vector.h"
#include "model/process.h"

/// Generators give light partons and leptons the masses that a parton shower wants, after the
/// matrix element was computed with others. This undoes that. In the rest frame of the event, and
/// then of each resonance, the three-momenta of the products are scaled by one factor. So the total
/// momentum and the mass of every resonance stay as they are.
namespace helicheck {

/// Whether a light particle of this energy is `stated` to have another mass than the model's, by
/// more than rounding.
bool is_shower_mass(double stated, double mass, double energy);

/// `resonances` holds the final legs of each. Nothing if there is too little energy for `masses`.
std::optional<Momenta<double>> reshuffled(const Momenta<double>& momenta,
                                          std::span<const double> masses, int incoming,
                                          std::span<const LegSet> resonances);

}  // namespace helicheck
