#pragma once

#include <string>

#include "model/process.h"

namespace helicheck {

/// The process as it would stand on a slide, with Greek letters and an arrow.
std::string process_label(const Model& model, const Process& process);

/// "+1", "-1/2" or "0", from twice the helicity.
std::string helicity_label(int twice);

}  // namespace helicheck
