#pragma once

#include "analysis/precision/limit.h"

namespace helicheck {

/// |M|^2 along a soft limit as the soft theorem of the photon, gluon or graviton gives it: an
/// eikonal factor times the process without that leg. Unsupported for any other soft particle.
Mp soft_approximation(const Limit& limit, const Limit::Step& step);

}  // namespace helicheck
