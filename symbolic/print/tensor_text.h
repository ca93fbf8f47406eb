#pragma once

#include <string>
#include <vector>

#include "model/model.h"
#include "symbolic/print/printer.h"

/// The tensors of a Feynman rule in each output language. Legs count from 1.
namespace helicheck {

/// Whether the Dirac matrices of a term can stand alone, since they run from its one antifermion to
/// its one fermion. Else each chain names its two legs.
bool has_plain_flow(const Model& model, const Vertex& vertex, const LorentzTerm& term);

/// With its sign and its coefficient.
std::string lorentz_text(const LorentzTerm& term, bool plain_flow, Format format);
std::string colour_text(const ColourFactor& factor, Format format);
/// p_i.p_j, as a factor of a formula.
std::string momentum_product_text(int i, int j, Format format);
/// What stands between two factors.
std::string times_text(Format format);

/// What a reader must be told of the projectors and of epsilon.
std::string tensor_legend(Format format);
/// The same of the chains that name their legs.
std::string chain_legend(Format format);

}  // namespace helicheck
