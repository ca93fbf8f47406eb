#pragma once

#include "numeric/currents/batch.h"
#include "numeric/integration/cross_section.h"
#include "numeric/integration/phase_space.h"

namespace helicheck {

/// What the integrators and the search for divergences work on.
struct Integrand {
  const Model& model;
  const Process& process;
  const IntegrationRequest& request;
  Channels channels;
  Batch matrix_element;
  /// The masses of the legs at the working precision, with 0 for a tower.
  std::function<std::vector<Mp>()> masses;
  /// What turns |M|^2 times the measure into the result: flux, units, density of KK states.
  double normalisation;

  Mp energy() const { return process.incoming == 1 ? masses().front() : to_mp(request.sqrts); }

  template <class R>
  PhaseSpace<R> phase_space() const;

  /// The results are kept in one list: the total, then each place of each histogram.
  std::size_t results() const;
  /// Calls `add` with the position of each result that the event counts towards.
  template <class Add>
  void for_each_result(const Event& event, const Add& add) const {
    std::size_t first = 1;
    add(0);
    for (const Binning& binning : request.histograms) {
      add(first + binning.place(event));
      first += binning.bins + 2;
    }
  }
  Integral integral_of(const std::vector<Estimate>& results) const;
};

/// The last point of `phase_space`, into an event whose memory is used again.
inline const Event& read_event(const PhaseSpace<double>& phase_space, Event& event) {
  event.momenta = phase_space.momenta();
  event.masses = phase_space.masses();
  return event;
}

/// The relative error of |M|^2 in double at a few typical points; nothing if it is zero at all of
/// them.
std::optional<double> rounding_error(const Integrand& integrand);

/// Refuses an integral that diverges, with cuts under which it does not. Gives warnings of peaks
/// that are too sharp for Monte Carlo, and of poles that it could not look for.
std::vector<std::string> require_convergence(const Integrand& integrand, bool by_monte_carlo);

/// Whether at most two variables matter.
bool suits_quadrature(const Integrand& integrand);
/// With `precise`, |M|^2 is computed at the working precision.
Integral integrate_by_quadrature(const Integrand& integrand, bool precise);
Integral integrate_by_monte_carlo(const Integrand& integrand);

}  // namespace helicheck
