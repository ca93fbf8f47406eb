#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "model/four_vector.h"
#include "numeric/integration/channels.h"

namespace helicheck {

/// One variable of a channel, with its range at the point that is being made.
template <class R>
struct Variable {
  enum class Kind : std::uint8_t {
    tower_mass,
    mass2,
    polar,    ///< (1 - cos(theta))/2
    azimuth,  ///< phi/(2 pi)
  };
  Kind kind;
  R length;
  /// If it has a pole: |q^2 - m^2| = slope * |distance from the lower end - position|.
  int pole = Channel::no_pole;
  R position = R(0);
  R slope = R(1);
};

/// A value of a variable by its distance from both ends, so that either can be small.
template <class R>
struct Choice {
  R below;
  R above;
};

/// The measure of a final state, (2 pi)^4 delta^4(P - sum p) prod d^3p/((2 pi)^3 2E), times
/// m^(n-1) dm if a leg is summed over its tower. R is double or Mp.
template <class R>
class PhaseSpace {
 public:
  struct Tower {
    int leg;
    int dimensions;
  };

  PhaseSpace(int incoming, std::vector<R> masses, R sqrts, std::vector<R> pole_masses,
             std::optional<Tower> tower);

  /// Makes a point, asking for each variable in turn. Gives the measure per unit of the variables.
  R generate(const Channel& channel, const std::function<Choice<R>(const Variable<R>&)>& choose);

  /// Tells each variable but the azimuths, with its distance from the lower end, that `channel`
  /// would have needed for the last point. Gives the measure as generate() would.
  R retrace(const Channel& channel, const std::function<void(const Variable<R>&, const R&)>& tell);

  const Momenta<R>& momenta() const { return momenta_; }
  const std::vector<R>& masses() const { return masses_; }
  const R& pole_mass(int pole) const { return pole_masses_[pole]; }
  R tower_mass() const { return tower_ ? masses_[tower_->leg] : R(0); }
  /// q^2 - m^2 at the last point.
  R virtuality(const Pole& pole) const;

 private:
  struct Part {
    FourVector<R> p;
    R mass = R(0);
    R threshold = R(0);
    bool known = false;
  };
  /// A split in the rest frame of the whole.
  struct Frame {
    R momentum;
    FourVector<R> axis;
    Variable<R> polar;
  };

  const Part& part(LegSet legs);
  void set_thresholds();
  Variable<R> tower_variable() const;
  Variable<R> mass_variable(LegSet legs, int pole, const R& heaviest) const;
  Frame frame_of(const Channel::Split& split);
  R tower_measure() const;

  int incoming_;
  LegSet final_;
  std::vector<R> masses_;
  R sqrts_;
  R pi_;
  std::vector<R> pole_masses_;
  std::optional<Tower> tower_;
  Momenta<R> momenta_;
  /// By set of final legs.
  std::vector<Part> parts_;
};

}  // namespace helicheck
