#pragma once

#include <vector>

#include "checks/result.h"
#include "model/process.h"

/// The check of a whole model: checks/model/ gives the verdict, and checks/diagnosis/ its causes.
namespace helicheck {

/// The model as it was loaded is not enough for its check, which also needs the Goldstone bosons
/// and the vertices that are zero at these inputs.
Model with_all_vertices(const Model& model);

/// Tests the laws of each vertex and of the smallest processes that reach it, gives the verdict,
/// and names the suspects. The `further` tasks count for the verdict too.
CheckReport check_model(const Model& model, const CheckOptions& options,
                        const std::vector<CheckTask>& further = {});

/// The changes to the model that would restore the gauge and spin-2 identities of these processes,
/// likeliest first; none if they hold. Other processes help to tell the suspects apart.
std::vector<Suspect> locate_faults(const Model& model, const std::vector<Process>& processes,
                                   const CheckOptions& options);

/// The inputs that miss a relation between the parameters by no more than a card's rounding, with
/// the values that meet it.
std::vector<std::pair<std::string, Rational>> inputs_off_by_rounding(const Model& model);

}  // namespace helicheck
