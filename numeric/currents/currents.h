#pragma once

#include <memory>

#include "numeric/matrix_element.h"

namespace helicheck {

/// |M|^2 by off-shell recursion over Model::vertices. Several threads may use it at once.
std::unique_ptr<MatrixElement> make_currents(const Model& model, const Process& process);

}  // namespace helicheck
