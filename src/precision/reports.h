#pragma once

#include "model/process.h"
#include "src/command.h"

/// The two things that `precision` does. Each gives the exit status.
namespace helicheck {

int report_points(const Arguments& arguments, const Model& model, const Process& process);
int report_limit(const Arguments& arguments, const Model& model, const Process& process);

}  // namespace helicheck
