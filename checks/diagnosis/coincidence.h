#pragma once

#include "checks/diagnosis/finding.h"

namespace helicheck::laws {

/// Whether the factor works only at these values of the coefficients. An effective theory may have
/// one vertex for each coefficient, all of one structure, and any of them can make up for another.
bool is_coincidence(const FactorCure& cure, const Examination& examination);

/// Such a factor stands in for a term that is missing, or that has the wrong coefficient.
Finding finding_of_coincidence(const FactorCure& cure, const Examination& examination);

}  // namespace helicheck::laws
