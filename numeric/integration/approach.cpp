#include "numeric/integration/approach.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "base/multiprecision.h"

namespace helicheck {
namespace {

using Limit = Approach::Limit;

/// Masses that differ by less are equal but for rounding: their pole is at an edge, not inside.
constexpr double least_mass_gap = 1e-12;

template <class R>
R threshold_of(const PhaseSpace<R>& phase_space, LegSet legs) {
  R sum(0);
  for (; legs != 0; legs &= legs - 1) sum += phase_space.masses()[std::countr_zero(legs)];
  return sum;
}

/// The squared masses of the two parts of a split, such that the line between them can be on shell.
///
/// The beam a then decays into its part A and the line q of mass m, and the beam b absorbs q to
/// make its part B. In the rest frame of a the energy of q gives M_A^2 = a^2 + m^2 - 2 a E, and its
/// angle gives y = b.q, with M_B^2 = b^2 + m^2 + 2 y. So y is chosen first, and then an E that
/// reaches it.
template <class R>
std::optional<std::array<R, 2>> squared_masses_on_shell(const PhaseSpace<R>& phase_space,
                                                        const Approach& approach) {
  using std::sqrt;
  const Channel::Split& split = approach.channel->splits.front();
  const int own = approach.decaying_beam;
  const LegSet legs_a = own == 0 ? split.first : split.second;
  const LegSet legs_b = own == 0 ? split.second : split.first;
  const R& a = phase_space.masses()[own];
  const R& b = phase_space.masses()[1 - own];
  const R& m = phase_space.pole_mass(split.exchange_pole);
  const R lightest_a = threshold_of(phase_space, legs_a);
  const R lightest_b = threshold_of(phase_space, legs_b);
  if (!(a - lightest_a - m > R(least_mass_gap) * a)) return std::nullopt;

  const auto root = [](const R& x) { return x > R(0) ? R(sqrt(x)) : R(0); };
  const R energy_b = dot(phase_space.momenta()[0], phase_space.momenta()[1]) / a;
  const R momentum_b = root(energy_b * energy_b - b * b);
  const R highest = (a * a + m * m - lightest_a * lightest_a) / (R(2) * a);
  const R lowest = std::has_single_bit(legs_a) ? highest : m;
  // b.q is largest head-on. Along b it is the product of the two extremes over that.
  const auto head_on = [&](const R& energy) {
    return R(energy * energy_b + root(energy * energy - m * m) * momentum_b);
  };
  const R comoving = b > R(0) ? std::clamp<R>(m * energy_b / b, lowest, highest) : highest;
  const R least_y =
      comoving > R(0)
          ? R((comoving * comoving * b * b + m * m * momentum_b * momentum_b) / head_on(comoving))
          : R(0);
  const R threshold_y = (lightest_b * lightest_b - b * b - m * m) / R(2);
  const R from = std::max<R>(least_y, threshold_y);
  const R to =
      std::has_single_bit(legs_b) ? std::min<R>(head_on(highest), threshold_y) : head_on(highest);
  if (!(from <= to && to > R(0))) return std::nullopt;
  const R y = from + (to - from) * R(approach.fractions.back());

  const R reach = y * energy_b + momentum_b * root(y * y - m * m * b * b);
  const R least_energy = std::max<R>(lowest, (y * y + m * m * momentum_b * momentum_b) / reach);
  const R most_energy = b > R(0) ? std::min<R>(highest, reach / (b * b)) : highest;
  const R energy = least_energy + (most_energy - least_energy) * R(approach.fractions.end()[-2]);
  std::array<R, 2> squares;
  squares[own] = a * a + m * m - R(2) * a * energy;
  squares[1 - own] = b * b + m * m + R(2) * y;
  return squares;
}

/// Answers PhaseSpace::generate.
template <class R>
class ApproachPath {
 public:
  ApproachPath(const PhaseSpace<R>& phase_space, const Approach& approach, const R& distance)
      : phase_space_(phase_space), approach_(approach), distance_(distance) {}

  Choice<R> choose(const Variable<R>& variable) {
    const int position = count_++;
    if (approach_.limit == Limit::mass_shell) {
      if (!reached_ && variable.kind != Kind::tower_mass) return towards_mass_shell(variable);
    } else if (approach_.limit != Limit::none && position == approach_.variable) {
      reached_ = variable.kind != Kind::azimuth;
      const R step = distance_ * variable.length;
      volume_ *= step;
      if (approach_.limit == Limit::upper_end) return {variable.length - step, step};
      return {step, variable.length - step};
    }
    volume_ *= variable.length;
    return at(variable, variable.length * R(approach_.fractions[position]));
  }

  R volume() const { return reached_ || approach_.limit == Limit::none ? volume_ : R(0); }

 private:
  using Kind = typename Variable<R>::Kind;

  static Choice<R> at(const Variable<R>& variable, const R& below) {
    const R inside = std::max<R>(R(0), std::min<R>(below, variable.length));
    return {inside, variable.length - inside};
  }

  Choice<R> towards_mass_shell(const Variable<R>& variable) {
    const Channel::Split& split = approach_.channel->splits.front();
    if (split.in_chain) {
      const auto squares = squared_masses_on_shell(phase_space_, approach_);
      if (!squares) return missed(variable);
      if (variable.kind == Kind::mass2) {
        const bool first =
            !std::exchange(has_first_mass_, true) && !std::has_single_bit(split.first);
        const R lightest = threshold_of(phase_space_, first ? split.first : split.second);
        return at(variable, (*squares)[first ? 0 : 1] - lightest * lightest);
      }
    } else {
      const R& mass = phase_space_.pole_mass(split.first_pole);
      const R gap = R(least_mass_gap) * mass * mass;
      if (!(variable.position > gap && variable.length - variable.position > gap))
        return missed(variable);
    }
    reached_ = true;
    // For a light beam double cannot tell on which side of the end the pole is. The point is then
    // at the end, which is as good for the cuts.
    using std::abs;
    const R step =
        distance_ * std::min<R>(abs(variable.position), variable.length - variable.position);
    volume_ *= std::is_same_v<R, double> ? R(1) : variable.position > R(0) ? step : R(0);
    return at(variable, variable.position + step);
  }

  Choice<R> missed(const Variable<R>& variable) {
    reached_ = true;
    volume_ = R(0);
    return at(variable, variable.length / R(2));
  }

  const PhaseSpace<R>& phase_space_;
  const Approach& approach_;
  R distance_;
  R volume_ = R(1);
  int count_ = 0;
  bool reached_ = false;
  bool has_first_mass_ = false;
};

/// Moves a fraction by `step` in log(x/(1 - x)). It keeps away from the ends, which are other
/// limits.
double moved_fraction(double fraction, double step) {
  constexpr double margin = 1e-6;
  const double odds = fraction / (1 - fraction) * std::exp(step);
  return std::clamp(odds / (1 + odds), margin, 1 - margin);
}

/// A short step after which excess + gradient.step is a little below zero for each comparison. It
/// is found by projecting onto one after the other.
std::vector<double> step_into_cuts(const std::vector<double>& excesses,
                                   const std::vector<std::vector<double>>& gradients,
                                   std::size_t size) {
  constexpr int sweeps = 30;
  constexpr double longest_step = 2;
  std::vector<double> step(size);
  const auto times = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 0; i < excesses.size(); ++i) {
      const std::vector<double>& gradient = gradients[i];
      const double left = excesses[i] + 0.1 * std::abs(excesses[i]) + times(gradient, step);
      const double amount = left / times(gradient, gradient);
      if (!(amount > 0) || !std::isfinite(amount)) continue;
      for (std::size_t k = 0; k < size; ++k) step[k] -= amount * gradient[k];
    }
  }
  const double length = std::sqrt(times(step, step));
  for (double& component : step)
    component = std::isfinite(length) ? component / std::max(1.0, length / longest_step) : 0;
  return step;
}

}  // namespace

template <class R>
R approach_to(PhaseSpace<R>& phase_space, const Approach& approach, const R& distance) {
  ApproachPath<R> path(phase_space, approach, distance);
  const R measure =
      phase_space.generate(*approach.channel, [&](const Variable<R>& v) { return path.choose(v); });
  return measure * path.volume();
}

template double approach_to(PhaseSpace<double>&, const Approach&, const double&);
template Mp approach_to(PhaseSpace<Mp>&, const Approach&, const Mp&);

bool CutSolver::place(const Approach& approach) {
  if (!(approach_to(phase_space_, approach, finest_distance_in_double) > 0)) return false;
  event_.momenta = phase_space_.momenta();
  event_.masses = phase_space_.masses();
  return true;
}

std::vector<double> CutSolver::excesses() const {
  std::vector<double> all;
  for (const Observable& cut : cuts_) cut.add_excesses(event_, all);
  return all;
}

bool CutSolver::draw(Approach& approach) {
  // Three for each split and the mass of a tower, and two for the masses on a t-channel pole.
  std::vector<double> fractions(3 * approach.channel->splits.size() + 2);
  for (double& fraction : fractions) fraction = random_.uniform();
  std::swap(approach.fractions, fractions);
  if (place(approach)) return true;
  if (!fractions.empty()) approach.fractions = std::move(fractions);
  return false;
}

bool CutSolver::try_at_random(Approach& approach) {
  constexpr int tries = 16;
  for (int i = 0; i < tries; ++i) {
    if (draw(approach) && passes(cuts_, event_)) return true;
  }
  return false;
}

bool CutSolver::descend(Approach& approach) {
  constexpr int most_steps = 60;
  constexpr int patience = 6;
  constexpr double nudge = 1e-6;
  const std::size_t size = approach.fractions.size();
  double least = HUGE_VAL;
  for (int step = 0, idle = 0; step < most_steps && idle < patience && place(approach); ++step) {
    if (passes(cuts_, event_)) return true;
    const std::vector<double> here = excesses();
    double violation = 0;
    for (const double excess : here) violation += std::log1p(std::max(0.0, excess));
    idle = violation < 0.99 * least ? 0 : idle + 1;
    least = std::min(least, violation);

    std::vector gradients(here.size(), std::vector<double>(size));
    for (std::size_t k = 0; k < size; ++k) {
      Approach near = approach;
      near.fractions[k] += nudge * near.fractions[k] * (1 - near.fractions[k]);
      if (!place(near)) continue;
      const std::vector<double> there = excesses();
      for (std::size_t i = 0; i < here.size(); ++i) gradients[i][k] = (there[i] - here[i]) / nudge;
    }
    std::ranges::transform(approach.fractions, step_into_cuts(here, gradients, size),
                           approach.fractions.begin(), moved_fraction);
  }
  return false;
}

}  // namespace helicheck
