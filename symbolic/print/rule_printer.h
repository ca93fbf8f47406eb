#pragma once

#include "model/model.h"
#include "symbolic/print/printer.h"

namespace helicheck {

/// The colour and Lorentz tensors of a term, without its coupling. Legs count from 1.
std::string structure_text(const VertexTerm& term, Format format = Format::text);

/// "QED=1 QTD=1"
std::string orders_text(const Vertex& vertex);

/// A whole file that states these rules of the model, and the notation.
std::string rules_file(Format format, const Model& model, const std::vector<Vertex>& vertices);

}  // namespace helicheck
