#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "model/beam_helicity.h"
#include "numeric/integration/estimate.h"
#include "numeric/integration/observable.h"

namespace helicheck {

enum class Integrator : std::uint8_t { automatic, quadrature, monte_carlo };

struct IntegrationRequest {
  /// Not read for a decay.
  Rational sqrts = 0;
  std::vector<Observable> cuts = {};
  std::vector<Binning> histograms = {};
  /// See BatchOptions, and beam_polarisations() for those that are not given.
  GivenPolarisations polarisation = {};
  double rtol = 0.002;
  Integrator integrator = Integrator::automatic;
  std::uint64_t seed = 1;
  int jobs = 1;
  std::function<void(const Estimate&)> progress = {};
};

/// In pb, or in GeV for a decay.
struct Integral {
  Estimate total;
  /// For each Binning, by its place().
  std::vector<std::vector<Estimate>> histograms = {};
  Integrator integrator = Integrator::quadrature;
  std::size_t points = 0;
  std::vector<std::string> warnings = {};
};

/// The final KK leg that integrate() sums over its tower, if there is one.
std::optional<int> tower_leg(const Model& model, const Process& process);

/// Whether the energy is above the threshold, with a tower at its lightest.
bool is_open(const Model& model, const Process& process, const Rational& sqrts);

/// A cross section or partial width. One that diverges is an InputError that suggests a cut.
/// After catch_interrupts(), Ctrl-C gives the estimate so far.
Integral integrate(const Model& model, const Process& process, const IntegrationRequest& asked);

/// The partial width of an open decay with a smooth |M|^2, from a few hundred flat points in
/// double.
double rough_width(const Model& model, const Process& decay);

}  // namespace helicheck
