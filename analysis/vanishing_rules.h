#pragma once

#include "model/model.h"

namespace helicheck {

/// Drops the terms with epsilon tensors that add up to zero, by the Schouten identity or the
/// conservation of momentum, which the algebra of a Lagrangian does not see. So F times its dual
/// has no vertex with a graviton.
void drop_vanishing_epsilons(Model& model);

}  // namespace helicheck
