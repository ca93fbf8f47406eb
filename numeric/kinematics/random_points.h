#pragma once

#include <cstdint>
#include <vector>

#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// The points of Kinematics::random, computed in double.
class RandomPoints {
 public:
  RandomPoints(const Model& model, const Process& process, const Rational& sqrts,
               std::uint64_t seed);

  /// Valid until the next call.
  const Momenta<double>& at(std::uint64_t index);

 private:
  int incoming_;
  std::uint64_t seed_;
  double energy_ = 0;
  std::vector<double> masses_;
  Momenta<double> momenta_;
};

}  // namespace helicheck
