#pragma once

#include "checks/model/residual.h"
#include "checks/result.h"

/// The laws of a single vertex. Its rule is evaluated on random wave functions and colours, off
/// shell, with explicit matrices.
namespace helicheck::laws {

/// For hermiticity and the symmetries.
Residual vertex_residual(const Theory& theory, const Identity& identity, const Setup& setup);

/// What it means that such an identity fails.
std::string vertex_complaint(const Theory& theory, const Identity& identity);

/// Why the vertex does not conserve the charge; empty if it does.
std::string charge_defect(const Model& model, const Vertex& vertex);
/// The same for colour, and for indices that are neither legs nor summed.
std::string structure_defect(const Model& model, const Vertex& vertex);

}  // namespace helicheck::laws
