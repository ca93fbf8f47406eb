#pragma once

#include "analysis/study.h"
#include "src/output/plot.h"

namespace helicheck {

std::string text_of(const Study& study);
std::string csv_of(const Study& study);
void print_as_json(const Study& study);
Figure figure_of(const Study& study);

/// "0.36129 +- 0.00015", to the digits that the error allows.
std::string estimate_text(const Estimate& estimate);

/// A scanned value as a number, if it is one.
std::optional<double> numeric_value(const std::string& value);

}  // namespace helicheck
