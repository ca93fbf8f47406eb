#pragma once

#include <string>
#include <vector>

#include "checks/result.h"
#include "model/lagrangian/theory.h"

/// The laws that a Lagrangian obeys before any rule is derived from it.
namespace helicheck {

/// All of those below; none for a model that does not come from a Lagrangian file.
std::vector<CheckTask> lagrangian_checks(const Model& model, const CheckOptions& options);

/// Rules are derived as if L were hermitian and its free part that of the declared particles. Says
/// where that is not so, for the commands that check nothing.
std::vector<std::string> lagrangian_warnings(const Model& model);

// These two hold for any couplings, so they switch on those that are zero.
std::vector<CheckResult> check_hermiticity(const lag::Theory& theory, const CheckOptions& options);
std::vector<CheckResult> check_gauge_invariance(const lag::Theory& theory, int group,
                                                const CheckOptions& options);

/// No tadpoles, canonical kinetic terms, and a diagonal mass matrix with the declared masses.
std::vector<CheckResult> check_free_lagrangian(const lag::Theory& theory,
                                               const CheckOptions& options);

/// An input of no stated dimension has the one that the first of its terms calls for.
std::vector<CheckResult> check_mass_dimension(const lag::Theory& theory);

}  // namespace helicheck
