#pragma once

#include <memory>

#include "numeric/matrix_element.h"

namespace helicheck {

/// Evaluates the formula that GiNaC's traces give.
std::unique_ptr<MatrixElement> make_textbook_element(const Model& model, const Process& process);

}  // namespace helicheck
