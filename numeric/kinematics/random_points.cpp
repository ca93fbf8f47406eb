#include "numeric/kinematics/random_points.h"

#include <fmt/core.h>

#include <span>

#include "base/error.h"
#include "base/limits.h"
#include "numeric/kinematics/points.h"
#include "numeric/kinematics/random_momenta.h"

namespace helicheck {

RandomPoints::RandomPoints(const Model& model, const Process& process, const Rational& sqrts,
                           std::uint64_t seed)
    : incoming_(process.incoming), seed_(seed), momenta_(process.legs()) {
  const WorkingPrecision precision(40);
  const Kinematics kinematics(model, process);
  kinematics.require_above_threshold(sqrts);
  for (const Mp& mass : kinematics.masses()) masses_.push_back(to_double(mass));
  energy_ = incoming_ == 1 ? masses_[0] : to_double(to_mp(sqrts));
  if (energy_ < limits::least_energy || energy_ > limits::most_energy) {
    throw InputError(
        fmt::format("the energy is beyond the limits of {:g} and {:g} GeV for points in double",
                    limits::least_energy, limits::most_energy));
  }
  set_initial_state<double>(momenta_, incoming_, masses_, energy_);
}

const Momenta<double>& RandomPoints::at(std::uint64_t index) {
  Random random(seed_, index);
  set_random_final_state<double>(std::span(momenta_).subspan(incoming_),
                                 std::span(masses_).subspan(incoming_), energy_, random);
  return momenta_;
}

}  // namespace helicheck
