#pragma once

#include <vector>

#include "checks/diagnosis/finding.h"

/// A model may have several vertices of the same legs and structure, one for each coefficient. At
/// one choice of the inputs, a factor on any of them makes up for a slip in another.
namespace helicheck::laws {

/// For each cure, whether its factor works only at these inputs.
std::vector<bool> find_coincidences(const std::vector<FactorCure>& cures,
                                    const Examination& examination, Tasks& tasks);

/// Such a factor stands in for a term that is missing, or that has the wrong coefficient.
Finding finding_of_coincidence(const FactorCure& cure, const Examination& examination);

}  // namespace helicheck::laws
