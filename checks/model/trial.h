#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checks/model/identities.h"
#include "numeric/currents/amplitudes.h"

namespace helicheck {

using Residuals = std::vector<Complex<Mp>>;

/// An identity set up for one model, as numbers that must vanish.
struct Balance {
  /// Positions in Model::vertices.
  std::vector<int> vertices;
  std::function<Residuals(const Rescaling&)> residuals;
  /// What the residuals are small against.
  Mp size = 0;
  /// The identity holds if their length is no more than this.
  Mp tolerance = 0;
  /// The digits of the rounded decimal that loosened the tolerance, if one did.
  int rounded_digits = 0;
  int working_digits = 0;
  /// What it means that the identity fails.
  std::function<std::string()> complaint = {};

  /// The residuals in units of the tolerance.
  Residuals misfit(const Rescaling& rescaling = {}) const;
};

/// The model must have no widths, and outlive the result. Throws Unsupported.
Balance set_up(const Model& model, const Identity& identity, const CheckOptions& options);

/// An identity with its verdict. One that was skipped has no vertices.
struct Trial {
  Identity identity;
  Balance balance;
  CheckResult result;

  bool failed() const { return result.status == Status::fail; }
  bool uses(int vertex) const;
};

Trial run_trial(const Model& model, const Identity& identity, const CheckOptions& options);

/// The power of the energy by which the amplitude of a high-energy identity exceeds its bound once
/// the operators of higher dimension are let in.
int intended_growth(const Model& model, const Identity& identity, const CheckOptions& options);

}  // namespace helicheck
