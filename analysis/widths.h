#pragma once

#include <vector>

#include "model/process.h"
#include "numeric/matrix_element.h"

namespace helicheck {

/// The decays of a particle into two that have a vertex and are open, in the order of the
/// particles.
std::vector<Process> two_body_channels(const Model& model, int parent);

/// |p|/(8 pi M^2), which turns |M|^2 into a width. The momenta are those of a decay at rest.
Mp two_body_phase_space(const Momenta<Mp>& p);

/// The partial width in GeV at the working precision, from the given |M|^2.
Mp two_body_width(const Model& model, const Process& decay, const MatrixElement& matrix_element);

/// As MatrixElement::true_values() gives |M|^2. The working precision must exceed `digits`.
Ball true_two_body_width(const Model& model, const Process& decay,
                         const MatrixElement& matrix_element, int digits);

/// At the working precision, by currents.
Mp two_body_width(const Model& model, const Process& decay);

}  // namespace helicheck
