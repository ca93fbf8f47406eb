#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "base/exact/exact_real.h"
#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// An exact point of phase space.
struct Point {
  /// On shell and conserved.
  Momenta<ExactReal> exact;
  /// The digits that the inputs of the point and the model's parameters span. They say how deep a
  /// cancellation is to be expected.
  int input_digits = 0;

  /// With every digit of the working precision.
  Momenta<Mp> momenta() const;
  Momenta<Ball> enclosure() const;
};

/// Momenta that were given with few digits, and what it took to make them exact.
struct ProjectedPoint {
  Point point;
  /// The largest change of a component, relative to the total energy.
  double move = 0;
};

/// Makes the points of one process. Beams run along z, leg 1 towards +z; a decay is at rest, and
/// its `sqrts` is not read. An energy below threshold is an InputError.
class Kinematics {
 public:
  Kinematics(const Model& model, const Process& process);

  /// Their sizes: a fermion's mass may be negative.
  const std::vector<ExactReal>& exact_masses() const;
  /// The same at the working precision.
  std::vector<Mp> masses() const;

  void require_above_threshold(const Rational& sqrts) const;

  /// A round energy well above every threshold.
  Rational typical_energy() const;

  /// Two final particles in the x-z plane, the first at an angle to +z.
  Point at_angle(const Rational& sqrts, const Rational& cosine) const;

  /// Flat in phase space where the particles are massless. The point of a given seed and index has
  /// the same angles and energy fractions at every energy.
  Point random(const Rational& sqrts, std::uint64_t seed, std::uint64_t index) const;

  /// The nearest exact point. Momenta that are plainly off are an InputError at `place`.
  ProjectedPoint nearest(const Momenta<Rational>& given, const std::string& place) const;

 private:
  struct Legs;
  std::shared_ptr<const Legs> legs_;
};

/// A round energy of more than twice `mass`, in GeV. It is a multiple of the prime 317, so it does
/// not hit a resonance at a round mass.
Rational round_energy_above(const Mp& mass);

/// The digits that the input parameters of a model span.
int input_digits_of(const Parameters& parameters);

}  // namespace helicheck
