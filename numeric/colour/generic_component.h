#pragma once

#include "numeric/colour/colour_tensor.h"

namespace helicheck {

/// The tensor with each index contracted with a pseudo-random vector, which depends only on the
/// label and the seed. It is linear, and respects all identities of SU(3).
Rational generic_component(const ColourTensor& tensor, int seed);

}  // namespace helicheck
