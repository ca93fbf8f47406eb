#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/explicit_rule.h"
#include "checks/result.h"
#include "numeric/blocks/spinors.h"

namespace helicheck::blocks {

using Number = Complex<Mp>;
using Numbers = std::vector<Number>;
using Results = std::vector<CheckResult>;

/// The random draws of one check, and the agreement that it asks for. Make it at the working
/// precision.
struct Draws {
  Draws(std::uint64_t seed, int digits);

  /// Between 1/2 and 1.
  Mp mass();
  /// With energy `energy` and a three-momentum of a length between 1 and 2.
  FourVector<Mp> momentum(const Mp& energy);
  FourVector<Mp> on_shell(const Mp& mass);
  /// One time-like and one space-like momentum with each sign of the energy.
  std::vector<FourVector<Mp>> off_shell();
  ExplicitVector complex_vector();

  Random random;
  int digits;
  SpinorBasis<Mp> basis;
};

using Experiment = std::function<Results(Draws&)>;

/// Runs an experiment with the seed of the options, and with guard digits.
CheckTask experiment_task(std::string group, std::string subject, const CheckOptions& options,
                          Experiment experiment);

/// Pairs of numbers that should be equal.
class Comparison {
 public:
  void add(const Number& found, const Number& expected);
  void add(const Numbers& found, const Numbers& expected);

  /// Relative to the largest number.
  CheckResult result(std::string name, std::string_view found, std::string_view expected,
                     double digits) const;

 private:
  Numbers found_;
  Numbers expected_;
};

/// The worst result of each name, in the order in which the names first come.
Results worst_by_name(const Results& results);

}  // namespace helicheck::blocks
