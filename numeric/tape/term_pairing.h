#pragma once

#include <span>

#include "numeric/tape/lane_code.h"
#include "numeric/tape/tape.h"

namespace helicheck {

/// The steps of a tape for slots of this many lanes. `coefficients` are the values of the tape's.
LaneCode paired_terms(const Tape& tape, std::span<const double> coefficients, std::size_t lanes);

}  // namespace helicheck
