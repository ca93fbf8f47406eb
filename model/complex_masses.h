#pragma once

#include "model/model.h"

namespace helicheck {

/// Gives each particle that has a width its Particle::complex_mass, and continues the couplings to
/// these masses. The parameters stay as they are, and new ones such as `sw_cms` follow them.
/// drop_zeros() must have run.
void use_complex_masses(Model& model);

}  // namespace helicheck
