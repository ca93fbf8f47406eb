#pragma once

#include "model/diagrams.h"
#include "symbolic/traces/rule_tensors.h"

namespace helicheck {

/// i M without its external spinors and polarisations: the sum of the diagrams, each multiplied out
/// from its legs towards the root. A branch that several diagrams share is computed once.
/// `diagrams` and `algebra` have the same root.
/// There is one for each of Diagrams::groups.
std::vector<ColouredTensor> sum_of_diagrams(const Model& model, const Process& process,
                                            const Diagrams& diagrams, bool with_widths,
                                            TensorAlgebra& algebra);

}  // namespace helicheck
