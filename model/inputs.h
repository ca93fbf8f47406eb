#pragma once

#include <optional>
#include <set>
#include <string>

#include "model/card_for_model.h"
#include "model/model.h"

namespace helicheck {

/// What the files of a model say about its cards.
struct CardContext {
  /// The content of restrict_default.dat, or of the restriction that was asked for.
  Card restriction = {};
  /// The content of paramcard_default.dat: the defaults of the inputs that the restriction leaves
  /// free.
  Card defaults = {};
  /// The PDG codes of ghosts and Goldstone bosons, whose entries a card may hold.
  std::set<int> dropped_particles = {};
};

/// The names of the widths that the user gave.
struct GivenWidths {
  std::set<std::string> fixed;
  /// Those that are to be computed. Until then they have a value that is not zero.
  std::set<std::string> automatic;
};

/// Applies the restriction and its defaults, then the card of the model's request, then its
/// settings.
///
/// As in MadGraph, a restriction gives the defaults, fixes the inputs that it sets to 0 or 1, and
/// ties inputs of one block that it makes equal. A card cannot undo that; a setting can.
GivenWidths apply_inputs(Model& model, const CardContext& context);

/// Says how far the matrix of the parameters CKM1x1 ... or CKM11 ... is from unitary, if it is.
std::optional<std::string> ckm_defect(const Model& model);

}  // namespace helicheck
