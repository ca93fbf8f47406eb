#pragma once

#include <vector>

#include "model/model.h"

namespace helicheck {

/// Every vertex of a built-in model, derived from its Lagrangian once per process. `model` is the
/// result of built_in_fields(). A vertex has the same name in every model that has it.
const std::vector<Vertex>& derived_vertices(const Model& model);

}  // namespace helicheck
