#pragma once

#include <algorithm>
#include <optional>

#include "analysis/scan.h"
#include "numeric/integration/cross_section.h"
#include "src/output/plot.h"

namespace helicheck {

/// All that one `xsec` command has computed.
struct Study {
  struct Run {
    /// Of each scan.
    std::vector<std::string> values;
    Integral integral;
    /// The same without the KK fields, if a plot needs it.
    std::optional<Integral> standard_model = {};
  };

  /// With the first value of each scan.
  Model model;
  Process process;
  IntegrationRequest request;
  std::vector<Scan> scans;
  std::vector<Run> runs = {};
  bool interrupted = false;

  bool is_decay() const { return process.incoming == 1; }
  std::string unit() const { return is_decay() ? "GeV" : "pb"; }
  bool scans_energy() const { return std::ranges::any_of(scans, &Scan::is_energy); }
};

std::string text_of(const Study& study);
std::string csv_of(const Study& study);
void print_as_json(const Study& study);
Figure figure_of(const Study& study);

/// "0.36129 +- 0.00015", to the digits that the error allows.
std::string estimate_text(const Estimate& estimate);

/// A scanned value as a number, if it is one.
std::optional<double> numeric_value(const std::string& value);

}  // namespace helicheck
