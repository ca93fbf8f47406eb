#pragma once

#include <string>

#include "checks/result.h"
#include "model/model.h"

namespace helicheck {

/// One row for each subject, or with `every_check` for each result. Then the failures in full.
std::string report_text(const CheckReport& report, bool every_check);

void print_report_as_json(const CheckReport& report, const Model& model,
                          const CheckOptions& options);

/// JUnit XML, with a test suite for each group.
std::string report_junit(const CheckReport& report);

}  // namespace helicheck
