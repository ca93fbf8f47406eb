#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "analysis/scan.h"
#include "model/subprocesses.h"
#include "numeric/integration/cross_section.h"

namespace helicheck {

/// Cross sections or widths of one process, along some scans.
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
  /// On the conventions of the result.
  std::vector<std::string> notes = {};

  bool is_decay() const { return process.incoming == 1; }
  std::string unit() const { return is_decay() ? "GeV" : "pb"; }
  std::array<Rational, 2> polarisation() const {
    return beam_polarisations(model, process, request.polarisation);
  }
  bool scans_energy() const { return std::ranges::any_of(scans, &Scan::is_energy); }
};

/// The model and the energy at one point of the scans.
struct Conditions {
  Model model;
  Rational sqrts;
};

/// `request` and `sqrts` give what is not scanned.
Conditions conditions_at(ModelRequest request, const Rational& sqrts,
                         const std::vector<Scan>& scans, const std::vector<std::string>& values);

/// The subprocesses that have a diagram at any point of the scans. `first` is the model at the
/// first, and `request` gives what is not scanned.
ProcessList subprocesses_along(const Model& first, const ModelRequest& request,
                               std::vector<Scan> scans, std::string_view text);

/// What the caller hears while a study runs.
struct StudyObserver {
  /// The estimate so far, at the point `done` + 1 of `all`.
  std::function<void(const Estimate&, std::size_t done, std::size_t all)> progress;
  std::function<void(const std::string&)> warn;
};

/// Integrates at every point of the scans, in the model of `request`. Ctrl-C ends it early.
void run_scans(Study& study, const ModelRequest& request, bool with_standard_model,
               const StudyObserver& observer);

}  // namespace helicheck
