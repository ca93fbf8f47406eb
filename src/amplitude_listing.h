#pragma once

#include "analysis/evaluation.h"
#include "src/output/json.h"

namespace helicheck {

/// Prints what `eval --amplitudes` gives, after `head` as JSON or else after `title`.
void print_amplitudes(const Evaluation& request, bool by_diagram, bool json, Json head,
                      const std::string& title);

}  // namespace helicheck
