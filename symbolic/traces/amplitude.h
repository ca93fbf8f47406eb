#pragma once

#include "symbolic/traces/tensor.h"

namespace helicheck {

/// i M without its external spinors and polarisations, as a tensor for each colour structure. Each
/// f stands for i f, as in symbolic/traces/colour_trace.h.
using Amplitude = std::map<ColourStructure, Tensor>;

/// The sum of the diagrams, built from the root leg of `algebra`.
Amplitude sum_of_diagrams(const Model& model, const Process& process, bool with_widths,
                          TensorAlgebra& algebra);

}  // namespace helicheck
