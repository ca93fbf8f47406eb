#pragma once

#include <string>

#include "checks/result.h"
#include "model/model.h"

namespace helicheck {

/// The report as one HTML page that needs no other file and runs no script.
std::string report_html(const CheckReport& report, const Model& model, const CheckOptions& options);

}  // namespace helicheck
