#pragma once

#include "model/model.h"

namespace helicheck {

/// The model with its vertices, its card and settings applied, and its zeros dropped.
Model load_model(const ModelRequest& request);

/// The same with the vertices that vanish at these values of the parameters still there.
Model load_general_model(const ModelRequest& request);

}  // namespace helicheck
