#pragma once

#include <ginac/ex.h>

#include <map>
#include <vector>

#include "model/model.h"

namespace helicheck {

/// One product of tensors in a Feynman rule.
struct TensorProduct {
  ColourStructure colour;
  std::vector<Slot> gammas;
  std::vector<std::array<Slot, 2>> dots;
  Chirality chirality = Chirality::both;
  auto operator<=>(const TensorProduct&) const = default;
};

/// The coefficient of each product.
using RawRule = std::map<TensorProduct, GiNaC::ex>;

/// i times the derivative of the Lagrangian by each set of three or more fields. The particles of
/// a set come in the order of the model, antifermions first.
std::map<std::vector<int>, RawRule> differentiate(const Model& model, const GiNaC::ex& lagrangian);

}  // namespace helicheck
