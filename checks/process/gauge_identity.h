#pragma once

#include <string>
#include <vector>

#include "checks/result.h"
#include "model/process.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

/// Whether a spin-2 leg meets another spin-2 leg or line. Its identity would then need vertices of
/// two spin-2 particles, which the model lacks.
bool is_beyond_first_order(const Model& model, const Process& process, int leg);

/// The legs that have an identity: massless vectors, and neutral spin-2 particles.
std::vector<int> gauge_legs(const Model& model, const Process& process);

/// "Ward identity of leg 3 (a)" or "spin-2 identity of leg 4 (grav)".
std::string gauge_identity_name(const Model& model, const Process& process, int leg);

/// Polarisations for Amplitudes::evaluate, with components of order 1.
struct GaugeProbes {
  /// p^mu, or p^mu xi^nu + xi^mu p^nu: the amplitude must vanish.
  std::vector<Mp> pure_gauge;
  /// The same with a random vector for p: it shows how large the amplitude would be otherwise.
  std::vector<Mp> generic;
};

GaugeProbes gauge_probes(Spin spin, const FourVector<Mp>& p, std::uint64_t seed);

/// Boosted along no axis. Back to back, the momentum of one photon is orthogonal to the
/// polarisations of the other, which would hide their contact term from the Ward identity.
Momenta<Mp> in_moving_frame(Momenta<Mp> momenta);

/// The model must have no widths.
CheckResult check_gauge_identity(const Model& model, const Process& process, int leg,
                                 const Point& point, const CheckOptions& options);

}  // namespace helicheck
