#pragma once

#include "model/lagrangian/attributes.h"
#include "model/lagrangian/parameter_reader.h"
#include "model/lagrangian/theory.h"

/// The statements on gauge groups, and the representations of the fields under them.
namespace helicheck::lag {

/// convention D = partial - i g A
void read_convention(Theory& theory, const Statement& statement);

/// gauge SU(2) isospin: field W, coupling g
void add_group(Theory& theory, const Statement& statement);

/// charge = isospin + Y/2, once all groups are added.
void read_charge(Theory& theory, ParameterReader& parameters, const Statement& statement);

/// Gives the electric charge, or for a multiplet its part that comes from the U(1)s.
Rational read_representations(const Theory& theory, ParameterReader& parameters, Field& field,
                              Attributes& attributes);

/// A gauge field is in the adjoint representation, whether the file says so or not.
void link_gauge_fields(Theory& theory);

}  // namespace helicheck::lag
