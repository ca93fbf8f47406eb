#pragma once

#include <vector>

#include "checks/model/identities.h"
#include "checks/model/theory.h"

/// Chooses the smallest processes that reach the vertices of a model. Of a process and its
/// conjugate only one is taken, since hermiticity relates them.
namespace helicheck::laws {

/// For the terms that are `present`, by TermId; those with few legs come first. `full` admits
/// larger processes. Some may turn out to have no diagram.
std::vector<Identity> plan_identities(const Theory& theory, const std::vector<bool>& present,
                                      bool full);

/// A scattering with this vertex. Of three legs, two scatter through the one of the highest spin.
/// Nothing if it would have two KK legs.
std::optional<Process> process_through(const Theory& theory, const Legs& legs);

/// The Goldstone identities of the same process and order, for each choice of its vectors.
std::vector<Identity> goldstone_variants(const Model& model, const Identity& identity);

/// A few processes that show how operators of higher dimension and gravity spoil unitarity.
std::vector<Identity> plan_unitarity(const Theory& theory);

}  // namespace helicheck::laws
