#pragma once

#include <vector>

#include "model/process.h"
#include "numeric/colour/colour_tensor.h"
#include "numeric/tape/tape.h"

namespace helicheck {

/// The amplitude M as a sum of colour words, in helicity states.
struct FlowTape {
  /// Those that the process has, in rising order.
  std::vector<ColourWord> flows;
  /// From momentum_inputs() to the real and imaginary part of the coefficient of each flow, for
  /// each of all_helicities(): first of the whole amplitude, then of any single diagrams.
  Tape tape;
};

/// The size of FlowTape::flows, without the recording.
std::size_t count_flows(const Model& model, const Process& process);

/// With `by_diagram`, also for each of Process::chosen_diagrams.
FlowTape record_flow_amplitudes(const Model& model, const Process& process, bool by_diagram);

}  // namespace helicheck
