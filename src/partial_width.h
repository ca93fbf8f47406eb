#pragma once

#include "model/process.h"
#include "src/command.h"

namespace helicheck {

/// What `width` prints for a process in the place of a particle.
int print_partial_width(const Arguments& arguments, const Model& model, const Process& decay);

}  // namespace helicheck
