#pragma once

#include <string>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// A user's formula in the names that derived formulas have.
struct Translation {
  /// In invariants, and in parameters as the model spells them.
  Expr formula;
  /// "GF = 1/(sqrt(2)*v^2)": how each name was read that the model does not have.
  std::vector<std::string> definitions = {};
};

/// Reads what books write: products of momenta such as p1.p2 and (p1 - p3)^2, the Fermi constant
/// GF, circular functions of the scattering angle theta and of theta_W, and names such as m_Z. A
/// parameter of the model wins over any of these names. An unknown name is an InputError.
Translation from_book_notation(const Model& model, const Process& process, const Expr& given);

}  // namespace helicheck
