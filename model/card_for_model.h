#pragma once

#include <string>
#include <vector>

#include "base/multiprecision.h"
#include "model/card.h"
#include "model/model.h"

/// Which entry of a card belongs to which input of a model.
namespace helicheck {

/// The input that a card entry sets, if the model has one.
const Parameter* find_input(const Model& model, const std::string& block,
                            const std::vector<int>& code);

/// Whether the inputs are alpha and mw, as in the built-in models, and not 1/alpha and G_F.
bool has_alpha_for_input(const Model& model);

/// The entries that `model` would take from `card`, in its own terms. A mass or a width may be
/// listed under the antiparticle, and a model with the inputs alpha and mw gets them from 1/alpha
/// and the Fermi constant. An entry with a defect is an InputError if the model needs it.
Card in_terms_of(const Model& model, Card card);

/// Signs that a card in the terms of the model was written for another: a comment that names
/// another parameter, or a matrix that is given in part.
std::vector<std::string> doubts_about(const Card& card, const Model& model);

/// Cards give dependent values to about seven digits.
bool agree_in_card(const Mp& a, const Mp& b);

}  // namespace helicheck
