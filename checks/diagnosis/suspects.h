#pragma once

#include <vector>

#include "checks/model/trial.h"

namespace helicheck {

/// The narrowest rescalings that restore every failing trial and break no other.
std::vector<Suspect> complete_cures(const Model& model, const std::vector<Trial>& trials,
                                    const CheckOptions& options);

/// For when there is none: rescalings that restore a part of the failures, and then vertices,
/// present or missing, by the failures that they share.
std::vector<Suspect> ranked_suspects(const Model& model, const std::vector<Trial>& trials,
                                     const CheckOptions& options);

/// "restores all 3 failing identities"
std::string restores_text(int restored, int failures);

}  // namespace helicheck
