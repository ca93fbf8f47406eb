#pragma once

#include <cstdint>
#include <memory>

#include "numeric/matrix_element.h"

namespace helicheck {

/// The two treatments of external vector bosons. [Gleisberg:2003] section 2.3
enum class ExternalVectors : std::uint8_t { polarisation_vectors, spinor_products };

/// |M|^2 by the helicity method of [Gleisberg:2003]: diagrams with cut propagators, and vertex
/// functions written by hand. Unsupported for a model that is not built in. With spinor products a
/// massive vector has no helicity, so `polarised` is Unsupported for a process with one.
std::unique_ptr<MatrixElement> make_blocks(const Model& model, const Process& process,
                                           ExternalVectors external_vectors);

}  // namespace helicheck
