#pragma once

#include "analysis/precision/causes.h"
#include "analysis/precision/measurement.h"
#include "src/output/json.h"

namespace helicheck {

/// With `printed` digits of the true value.
Json as_json(const Measurement& measurement, int printed);
Json as_json(const Cause& cause);

/// Rounded down to one decimal, so that no digit is claimed that is not there.
double shown_digits(double digits);
std::string digits_text(double digits);

}  // namespace helicheck
