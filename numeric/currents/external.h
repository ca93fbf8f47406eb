#pragma once

#include <vector>

#include "model/model.h"
#include "numeric/currents/waves.h"

/// The wave functions of the external legs: the currents with which the recursion starts.
namespace helicheck {

struct LegMass {
  /// A fermion's mass may be negative. Its spinors and its numerator then keep the sign.
  Value with_sign;
  Value size;
  /// One over the size; zero for a massless particle.
  Value inverse;
};

LegMass leg_mass(Recorder& recorder, const Expr& mass);

/// A physical momentum, in the variables in which its wave functions do not cancel.
struct LegMomentum {
  LegMass mass;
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

/// One wave function for each of Particle::helicities(): u or epsilon if the particle is incoming,
/// else v or the conjugate of epsilon. That holds for a fermion and an antifermion alike.
std::vector<WaveComponents> external_waves(Recorder& recorder, const Particle& particle,
                                           bool incoming, const LegMomentum& momentum,
                                           SpinBasis basis);

}  // namespace helicheck
