#pragma once

#include "model/model.h"
#include "symbolic/print/printer.h"

namespace helicheck {

/// The colour and Lorentz tensors of a term of the vertex, without its coupling and form factor.
std::string structure_text(const Model& model, const Vertex& vertex, const VertexTerm& term);

/// A form factor, with (p1.p2) for a product of momenta.
std::string form_factor_text(const Expr& form_factor);

/// "QED=1 QTD=1"
std::string orders_text(const Vertex& vertex);

/// The custom propagator of a particle as a rule of two legs, whose form factors hold the
/// denominator. The particle flows from leg 2 to leg 1, with the momentum p1.
Vertex propagator_rule(const Model& model, int particle);

/// A whole file that states these rules of the model, and the notation.
std::string rules_file(Format format, const Model& model, const std::vector<Vertex>& vertices);

}  // namespace helicheck
