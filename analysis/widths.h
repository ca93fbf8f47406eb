#pragma once

#include <vector>

#include "model/process.h"
#include "numeric/matrix_element.h"

namespace helicheck {

/// The decays of a particle into two that have a vertex and are open, in the order of the
/// particles.
std::vector<Process> two_body_channels(const Model& model, int parent);

/// The partial width in GeV at the working precision, from the given |M|^2.
Mp two_body_width(const Model& model, const Process& decay, const MatrixElement& matrix_element);

/// The same by currents.
Mp two_body_width(const Model& model, const Process& decay);

}  // namespace helicheck
