#pragma once

#include <string>

#include "model/process.h"

namespace helicheck {

/// The process as it would stand on a slide, with Greek letters and an arrow.
std::string process_label(const Model& model, const Process& process);

}  // namespace helicheck
