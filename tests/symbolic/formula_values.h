#pragma once

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/process.h"
#include "symbolic/algebra/subexpression.h"

namespace helicheck::test {

/// At a physical point, the present parameters and the working precision.
Complex<Mp> value_at(const Model& model, const Process& process, const AbbreviatedFormula& formula,
                     const Momenta<Mp>& momenta);

}  // namespace helicheck::test
