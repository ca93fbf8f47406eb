#pragma once

#include "model/model.h"

namespace helicheck {

/// The model with its vertices, its card and settings applied, and its zeros dropped.
Model load_model(const ModelRequest& request);

/// The same with the vertices that vanish at these values of the parameters still there.
Model load_general_model(const ModelRequest& request);

/// As load_general_model() in that gauge, but a model without Goldstone bosons is not refused: a
/// vector that has none keeps the propagator of unitary gauge.
Model load_in_gauge(ModelRequest request, Gauge gauge);

}  // namespace helicheck
