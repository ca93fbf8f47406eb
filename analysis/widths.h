#pragma once

#include <vector>

#include "model/process.h"
#include "numeric/matrix_element.h"

namespace helicheck {

/// What comes out of a vertex when `particle`, which it must have, goes in.
std::vector<int> products_of(const Model& model, const Vertex& vertex, int particle);

/// As users write them: "e+ e-" and "b w+", but "t t~".
std::vector<int> in_customary_order(const Model& model, std::vector<int> products);

/// Whether none is a Goldstone boson, which the polarisations of its vector already hold.
bool are_physical(const Model& model, const std::vector<int>& products);

/// Whether a diagram of these vertices keeps to the model's own bounds on the coupling orders.
bool within_default_orders(const Model& model, const std::vector<int>& vertices);

/// With those bounds.
Process decay_process(const Model& model, int parent, const std::vector<int>& products);

/// The decays of a particle into two that have a vertex and are open, in the order of the
/// particles. They have no bounds on their coupling orders.
std::vector<Process> two_body_channels(const Model& model, int parent);

/// Those that are left under the model's own bounds, with these bounds.
std::vector<Process> default_two_body_channels(const Model& model, int parent);

/// One for each pair of products whose threshold is so near the parent's mass that their widths
/// blur it. Neither two nor three stable products describe such a decay.
std::vector<std::string> threshold_warnings(const Model& model, int parent);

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
