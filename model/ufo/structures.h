#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "model/model.h"

/// The Lorentz and colour strings of a UFO, in the conventions of model/vertex.h.
///
/// A UFO lists the particles of a vertex as outgoing, and P is an outgoing momentum. So leg n of
/// the file is our leg n - 1 with the antiparticle, and P changes sign. Epsilon, Gamma5, T and f
/// are as ours. Sigma is i/4 [gamma, gamma], as MadGraph evaluates it.
namespace helicheck::ufo {

/// 2S + 1, as a UFO gives a spin.
inline int spin_states(Spin spin) { return twice(spin) + 1; }

/// The structure is valid, but no route can evaluate it.
struct UnsupportedStructure : std::runtime_error {
  using runtime_error::runtime_error;
};

/// The structure makes no sense for the legs of its vertex.
struct MalformedStructure : std::runtime_error {
  using runtime_error::runtime_error;
};

/// A structure times a constant that need not be rational.
template <class Structure>
struct Scaled {
  Expr factor;
  Structure structure;
};

/// Reads the text of a structure, in which a summed index may be a quoted name.
Expr parse_structure(std::string_view text, const std::string& place);

/// `legs` are the incoming particles. Symbols stay in the factors.
std::vector<Scaled<LorentzStructure>> to_lorentz(const Expr& structure,
                                                 const std::vector<const Particle*>& legs);
std::vector<Scaled<ColourStructure>> to_colour(const Expr& structure,
                                               const std::vector<const Particle*>& legs);

}  // namespace helicheck::ufo
