#pragma once

#include <vector>

#include "numeric/currents/waves.h"

namespace helicheck {

/// A physical momentum, in the variables in which its wave functions do not cancel.
struct LegMomentum {
  Value mass;
  Value inverse_mass;
  /// |p|
  Value size;
  FourVector<Value> p;
  /// The spatial unit vector along p; +z at rest.
  FourVector<Value> direction;
  Value sin_theta;
  Value cos_phi;
  Value sin_phi;
  Value cos_half_theta;
  Value sin_half_theta;
};

/// The inverse is zero for a massless particle.
struct LegMass {
  Value mass;
  Value inverse;
};

LegMass leg_mass(Recorder& recorder, const Expr& mass);

/// The energy follows from the mass.
LegMomentum leg_momentum(const std::array<Value, 3>& p, const LegMass& mass);
/// A beam along +z or -z, whose many zeros shorten the tape.
LegMomentum beam_momentum(const Value& pz, int sign, const LegMass& mass);

struct SpinBasis {
  /// Else vectors and tensors are linearly polarised, which makes them real.
  bool helicity = true;
  /// Leaves the terms p^mu xi^nu + xi^mu p^nu out of the spin-2 tensors. They grow as E^2/m^2, and
  /// contribute nothing on a conserved source.
  bool without_gauge_terms = false;
};

/// One wave function for each of Particle::helicities(): u, vbar or epsilon if the particle is
/// incoming, else ubar, v or the conjugate of epsilon.
std::vector<Components> external_waves(Recorder& recorder, const Particle& particle, bool incoming,
                                       const LegMomentum& momentum, SpinBasis basis);

}  // namespace helicheck
