#pragma once

#include <functional>
#include <optional>

#include "analysis/routes.h"
#include "analysis/sample.h"
#include "src/command.h"

namespace helicheck {

/// PROCESS, --momenta, --sqrts, --cos, --points and --method.
std::vector<Option> sample_options();

Option method_option();
Method method_of(const Arguments& arguments);

/// --sqrts, which a decay does not need.
Rational energy_of(const Arguments& arguments, const Process& process);

/// --momenta, where "-" is standard input.
std::string momenta_path(const Arguments& arguments);

void require_one_source_of_points(const Arguments& arguments);

/// `otherwise` random points if nothing says how many, and at most `most`.
Sample sample_of(const Arguments& arguments, const Model& model, const Process& process,
                 long otherwise, long most);

/// Tells the user what was skipped or changed in reading their file.
void report_contents(const SampleFile& file);

/// Tells the user how far their momenta were moved.
void report_move(double move);

/// Warns if the energy of a point lies beyond the range of the tower sums.
void warn_beyond_cutoff(const Model& model, const Process& process, const Mp& sqrts);

}  // namespace helicheck
