#pragma once

#include <map>
#include <vector>

#include "symbolic/lagrangian/field_tensor.h"
#include "symbolic/lagrangian/tensor_product.h"

namespace helicheck::lag {

/// The coefficient of each product.
using RawRule = std::map<TensorProduct, ex>;

/// The particles of a term in the order of the legs of its vertex: antifermions, fermions, bosons,
/// and the fields of gravity, each kind in the order of the model.
std::vector<int> legs_of(const Model& model, const Monomial& term);

/// Adds i times the derivative of the term by all its fields: the sum over all ways to put each
/// field on a leg of its particle.
void differentiate(TensorAlgebra& algebra, const Monomial& term, const ex& coefficient,
                   RawRule& rule);

}  // namespace helicheck::lag
