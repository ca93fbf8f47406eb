#pragma once

#include <set>
#include <string>
#include <vector>

#include "model/model.h"
#include "model/ufo/formulas.h"
#include "model/ufo/tensors.h"

/// The Lorentz and colour strings of a UFO, in the conventions of model/vertex.h.
///
/// A UFO lists the particles of a vertex as outgoing, and P is an outgoing momentum. So leg n of
/// the file is our leg n - 1 with the antiparticle, and P changes sign. Epsilon, Gamma5 and the
/// colour tensors are as ours. Sigma is i/4 [gamma, gamma], as MadGraph evaluates it. The sign of a
/// pairing of four fermions is not in the coupling, but follows from the pairing, as ours does.
namespace helicheck::ufo {

/// 2S + 1, as a UFO gives a spin.
inline int spin_states(Spin spin) { return twice(spin) + 1; }

/// The incoming particles of a vertex.
using IncomingLegs = std::vector<const Particle*>;

/// factor * form_factor * structure, where only the factor is free of momenta.
struct LorentzPart {
  Expr factor;
  Expr form_factor;
  LorentzStructure structure;
};

struct LorentzReading {
  std::vector<LorentzPart> parts;
  /// Where readers of the format may differ, and how this one has read it.
  std::set<std::string> remarks;
};

struct ColourPart {
  Expr factor;
  ColourStructure structure;
};

/// `structure` is from parse_structure(), with its form factors written out. `formulas` knows the
/// parameters and the functions that it may use.
LorentzReading read_lorentz(const Expr& structure, const IncomingLegs& legs,
                            const FormulaReader& formulas);
/// A structure without open indices, as a formula in momentum_product()s.
Expr read_lorentz_scalar(const Expr& structure, const IncomingLegs& legs,
                         const FormulaReader& formulas);

/// Symbols stay in the factors.
std::vector<ColourPart> read_colour(const Expr& structure, const IncomingLegs& legs);

}  // namespace helicheck::ufo
