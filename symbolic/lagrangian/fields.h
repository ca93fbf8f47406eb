#pragma once

#include <ginac/ginac.h>

#include "model/model.h"

/// The alphabet in which a Lagrangian is written. An index is a positive integer that stands twice
/// in each term; Lorentz indices are contracted with the flat metric, so their height is not kept.
/// A term has at most one pair of fermions and one gamma matrix, so that all factors commute.
namespace helicheck::fields {

inline constexpr int no_index = 0;

/// (particle, antiparticle, colour index, Lorentz index, Lorentz index, point). The point is x, or
/// the index of a derivative. The field annihilates the particle.
DECLARE_FUNCTION_6P(field)
DECLARE_FUNCTION_2P(flat_metric)
DECLARE_FUNCTION_1P(dirac_gamma)
/// Of a Chirality. It stands directly before the fermion field.
DECLARE_FUNCTION_1P(projector)
/// T^a_{ij}
DECLARE_FUNCTION_3P(su3_t)
DECLARE_FUNCTION_3P(su3_f)

GiNaC::ex field_of(const Model& model, std::string_view particle, int colour = no_index,
                   int mu = no_index, int nu = no_index);

/// The derivative by x^mu of an expression that has no derivative yet.
GiNaC::ex partial(int mu, const GiNaC::ex& expression);

}  // namespace helicheck::fields
