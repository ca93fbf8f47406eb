#pragma once

#include <vector>

#include "numeric/currents/line_momenta.h"

namespace helicheck {

/// Records a formula in the parameters and in momentum_product()s, with the branch cuts of
/// model/functions.h. `behind` has the external legs whose momenta flow into each leg of its
/// vertex. Throws Unsupported for a function that a tape lacks.
ComplexValue record_form_factor(const Expr& formula, LineMomenta& momenta,
                                const std::vector<LegSet>& behind);

/// 1/z
ComplexValue reciprocal(Recorder& recorder, const ComplexValue& z);

}  // namespace helicheck
