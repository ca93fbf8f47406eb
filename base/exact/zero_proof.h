#pragma once

#include "base/exact/exact_node.h"

namespace helicheck {

/// True only if the number is exactly zero. False if it is not, or if no proof is found with a
/// bounded effort. The balls that the proof needs are taken at the working precision.
bool is_proved_zero(const ExactNode::Pointer& number, Encloser& encloser);

}  // namespace helicheck
