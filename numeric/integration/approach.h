#pragma once

#include <cstdint>
#include <vector>

#include "base/random.h"
#include "numeric/integration/observable.h"
#include "numeric/integration/phase_space.h"

namespace helicheck {

/// A path into a limit of phase space: one variable of a channel moves, and the others stay.
struct Approach {
  enum class Limit : std::uint8_t {
    none,
    lower_end,
    upper_end,
    /// Of the line of a channel_through(), inside the physical region.
    mass_shell,
  };

  const Channel* channel;
  Limit limit = Limit::none;
  /// The one that goes to an end.
  int variable = 0;
  /// A t-channel line is on shell only where one of the beams decays into it.
  int decaying_beam = 0;
  /// Where each of the other variables is in its range.
  std::vector<double> fractions = {};
};

/// Makes the point at a relative `distance` from the limit, and gives its measure per e-fold of the
/// distance. That is 0 if there is no such point. R is double or Mp.
template <class R>
R approach_to(PhaseSpace<R>& phase_space, const Approach& approach, const R& distance);

/// The closest that double comes to a limit.
inline constexpr double finest_distance_in_double = 1e-13;

/// Looks for the fractions with which an approach passes the cuts.
class CutSolver {
 public:
  /// Both must outlive it.
  CutSolver(PhaseSpace<double>& phase_space, const std::vector<Observable>& cuts)
      : phase_space_(phase_space), cuts_(cuts) {}

  /// Draws new fractions. False if they make no point.
  bool draw(Approach& approach);
  /// Draws a few times, until a point passes.
  bool try_at_random(Approach& approach);
  /// Goes on from the last draw by Newton's method, which finds narrow windows and corners too.
  bool descend(Approach& approach);

  /// After a success, this and the phase space hold the point.
  const Event& event() const { return event_; }

 private:
  /// Fills in event_, if there is a point.
  bool place(const Approach& approach);
  /// Of all cuts, at event_.
  std::vector<double> excesses() const;

  PhaseSpace<double>& phase_space_;
  const std::vector<Observable>& cuts_;
  Random random_{0};
  Event event_;
};

}  // namespace helicheck
