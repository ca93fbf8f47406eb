#pragma once

#include "numeric/lanes/lane_code.h"
#include "numeric/tape/tape.h"

namespace helicheck {

/// The steps of a tape for slots of this many lanes.
LaneCode paired_terms(const Tape& tape, const CoefficientValues& coefficients, std::size_t lanes);

}  // namespace helicheck
