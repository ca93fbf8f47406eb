#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checks/model/trial.h"

namespace helicheck {

using Factors = std::vector<Mp>;

/// A change to the model with some free factors, which are all 1 for the model as it is.
struct FitProblem {
  std::size_t unknowns = 1;
  /// The trials that the change can affect, the cheap ones first.
  std::vector<const Trial*> trials;
  /// As Balance::misfit.
  std::function<Residuals(const Trial&, const Factors&)> misfit;
  /// Where to start the search, with the same value for each unknown.
  std::vector<int> starts = {1};
  /// Whether these factors are of interest even if they leave some of the failures.
  std::function<bool(const Factors&)> may_be_partial = {};
};

struct Fit {
  Factors factors;
  int restored = 0;
};

/// Factors that restore failing trials and break none that passed.
std::optional<Fit> fit(const FitProblem& problem, const CheckOptions& options);

/// "0.5": without the digits that a fit does not fix.
std::string factor_text(const Mp& factor);

}  // namespace helicheck
