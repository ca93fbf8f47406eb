#include "checks/diagnosis/fit.h"

#include <algorithm>

#include "checks/compare.h"
#include "checks/process/gauge_identity.h"

namespace helicheck {
namespace {

using TrialList = std::vector<const Trial*>;

Mp real_product(const Residuals& a, const Residuals& b) {
  Mp sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i].re * b[i].re + a[i].im * b[i].im;
  return sum;
}

/// The step that makes |misfit + slopes step| least. A little damping keeps a combination of
/// unknowns that nothing depends on where it is.
Factors least_squares(const std::vector<Residuals>& slopes, const Residuals& misfit,
                      const Mp& damping) {
  const std::size_t n = slopes.size();
  std::vector<Factors> rows(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (const Residuals& slope : slopes) rows[i].push_back(real_product(slopes[i], slope));
    rows[i].push_back(-real_product(slopes[i], misfit));
    rows[i][i] += rows[i][i] * damping + 1;
  }
  for (std::size_t pivot = 0; pivot < n; ++pivot) {
    for (std::size_t i = 0; i < n; ++i) {
      const Mp ratio = rows[i][pivot] / rows[pivot][pivot];
      for (std::size_t j = pivot; j <= n && i != pivot; ++j) rows[i][j] -= ratio * rows[pivot][j];
    }
  }
  Factors step;
  for (std::size_t i = 0; i < n; ++i) step.push_back(rows[i][n] / rows[i][i]);
  return step;
}

/// Solves for a few trials, tries the result on the others, and takes in the first that objects.
class Fitter {
 public:
  Fitter(const FitProblem& problem, const CheckOptions& options)
      : problem_(problem),
        nudge_(power_of_ten(-std::min(options.digits + guard_digits, 150) / 2)),
        most_steps_(30 + options.digits / 20) {}

  std::optional<Fit> from(const Trial* seed) {
    TrialList working{seed};
    std::optional<Factors> factors = solved(working, {});
    if (!factors) return std::nullopt;
    TrialList given_up;
    for (std::size_t next = 0; next < problem_.trials.size();) {
      const Trial* trial = problem_.trials[next++];
      if (std::ranges::count(working, trial) + std::ranges::count(given_up, trial) > 0 ||
          length_of(problem_.misfit(*trial, *factors)) <= 1) {
        continue;
      }
      working.push_back(trial);
      const bool may_give_up =
          trial->failed() && problem_.may_be_partial && problem_.may_be_partial(*factors);
      if (auto better = may_give_up ? descended(working, *factors) : solved(working, factors)) {
        factors = std::move(better);
        next = 0;
      } else if (may_give_up) {
        working.pop_back();
        given_up.push_back(trial);
      } else {
        return std::nullopt;
      }
    }
    const auto failures = std::ranges::count_if(problem_.trials, &Trial::failed);
    return Fit{*factors, static_cast<int>(failures - std::ssize(given_up))};
  }

 private:
  Residuals misfit(const TrialList& trials, const Factors& factors) const {
    Residuals all;
    for (const Trial* trial : trials)
      std::ranges::move(problem_.misfit(*trial, factors), std::back_inserter(all));
    return all;
  }

  std::optional<Factors> solved(const TrialList& trials,
                                const std::optional<Factors>& guess) const {
    if (auto found = guess ? descended(trials, *guess) : std::nullopt) return found;
    for (const int start : problem_.starts) {
      if (auto found = descended(trials, Factors(problem_.unknowns, Mp(start)))) return found;
    }
    return std::nullopt;
  }

  /// Gauss-Newton. It gives up as soon as a step promises little.
  std::optional<Factors> descended(const TrialList& trials, Factors factors) const {
    for (int steps = 0; steps < most_steps_; ++steps) {
      const Residuals now = misfit(trials, factors);
      const Mp length = length_of(now);
      if (length <= 1) return factors;
      if (!is_finite(length)) break;
      std::vector<Residuals> slopes;
      for (std::size_t i = 0; i < factors.size(); ++i) {
        Factors nudged = factors;
        nudged[i] += nudge_;
        Residuals& slope = slopes.emplace_back(misfit(trials, nudged));
        if (slope.size() != now.size()) return std::nullopt;
        for (std::size_t j = 0; j < now.size(); ++j) slope[j] = (slope[j] - now[j]) / nudge_;
      }
      const Factors step = least_squares(slopes, now, nudge_);
      Mp gain = 0;
      for (std::size_t i = 0; i < factors.size(); ++i) {
        gain -= step[i] * real_product(slopes[i], now);
        factors[i] += step[i];
        if (!(abs(factors[i]) < largest_factor)) return std::nullopt;
      }
      if (gain < length * length / 10) break;
    }
    return std::nullopt;
  }

  static constexpr double largest_factor = 1e15;
  const FitProblem& problem_;
  Mp nudge_;
  int most_steps_;
};

}  // namespace

std::optional<Fit> fit(const FitProblem& problem, const CheckOptions& options) {
  // Normal equations square the range of the misfits.
  const WorkingPrecision precision(300 + 2 * options.digits);
  Fitter fitter(problem, options);
  // The first failure may have a second cause.
  int seeds = problem.may_be_partial ? 3 : 1;
  for (const Trial* trial : problem.trials) {
    if (!trial->failed()) continue;
    if (auto found = fitter.from(trial)) return found;
    if (--seeds == 0) break;
  }
  return std::nullopt;
}

std::string factor_text(const Mp& factor) {
  constexpr int digits = 12;
  if (abs(factor) < 1e-13) return "0";
  return to_string(*parse_decimal(to_decimal(factor, digits)));
}

}  // namespace helicheck
