#pragma once

#include "numeric/tape/lane_code.h"
#include "numeric/tape/tape.h"

namespace helicheck {

using CoefficientValues = IndexedBy<Tape::CoefficientAt, double>;

/// The steps of a tape for slots of this many lanes.
LaneCode paired_terms(const Tape& tape, const CoefficientValues& coefficients, std::size_t lanes);

}  // namespace helicheck
