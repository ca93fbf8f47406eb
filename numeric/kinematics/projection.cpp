#include "numeric/kinematics/projection.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

/// To first order, the least sum of |dp|^2/|p|^2 that restores conservation moves each leg by
///
///   dp = -+ |p|^2 (excess/W + x (v - <v>)),
///
/// with the upper sign for a final leg. Here v = p/E, W is the sum of the weights |p|^2, <v> is the
/// mean with these weights, and `excess` is the three-momentum that the final state has too much.
/// That conserves three-momentum for every x. The energies follow from the masses, and their
/// conservation fixes x, which the interval form of Newton's method encloses to any precision.
namespace helicheck {
namespace {

/// The three-momenta start + x slope.
template <class R>
struct MomentumLine {
  Momenta<R> start;
  Momenta<R> slope;
  std::vector<R> masses;
  int incoming = 0;

  int side(std::size_t leg) const { return static_cast<int>(leg) < incoming ? -1 : 1; }

  FourVector<R> at(std::size_t leg, const R& x) const {
    using std::sqrt;
    FourVector<R> p = start[leg] + x * slope[leg];
    p[0] = sqrt(spatial_dot(p, p) + masses[leg] * masses[leg]);
    return p;
  }

  R energy_excess(const R& x) const {
    R sum = 0;
    for (std::size_t leg = 0; leg < start.size(); ++leg) sum += side(leg) * at(leg, x)[0];
    return sum;
  }

  R derivative_of_excess(const R& x) const {
    R sum = 0;
    for (std::size_t leg = 0; leg < start.size(); ++leg) {
      const FourVector<R> p = at(leg, x);
      sum += side(leg) * spatial_dot(p, slope[leg]) / p[0];
    }
    return sum;
  }
};

MomentumLine<Ball> enclosure_of(const MomentumLine<ExactReal>& exact) {
  Encloser encloser;
  MomentumLine<Ball> line{{}, {}, {}, exact.incoming};
  for (std::size_t leg = 0; leg < exact.start.size(); ++leg) {
    line.masses.push_back(encloser.ball(exact.masses[leg]));
    line.start.emplace_back();
    line.slope.emplace_back();
    for (int k = 1; k < 4; ++k) {
      line.start[leg][k] = encloser.ball(exact.start[leg][k]);
      line.slope[leg][k] = encloser.ball(exact.slope[leg][k]);
    }
  }
  return line;
}

/// By the mean value theorem it holds every root that `x` holds.
Ball newton_ball(const MomentumLine<Ball>& line, const Ball& x) {
  return x.centre() - line.energy_excess(x.centre()) / line.derivative_of_excess(x);
}

/// A ball with exactly one root: the one that Newton's method reaches from x = 0.
std::optional<Ball> isolated_root(const MomentumLine<Ball>& line) {
  constexpr int most_steps = 40;
  Ball x;
  for (int count = 0; count < most_steps; ++count) {
    const Ball step = line.energy_excess(x) / line.derivative_of_excess(x);
    if (!step.is_finite()) break;
    x = (x - step).centre();
    if (!step.contains_zero()) continue;
    // A ball that Newton's step maps into itself holds a root, and only one.
    const Ball around =
        x.widened(1000 * step).widened(x * Ball(power_of_ten(3 - WorkingPrecision::digits())));
    Ball image = newton_ball(line, around);
    if ((abs(around - x).upper() > 2 * abs(image - x).upper())) return image;
  }
  return std::nullopt;
}

Ball tightened(const MomentumLine<ExactReal>& exact, Ball root) {
  if (root.correct_digits() >= WorkingPrecision::digits()) return root;
  const MomentumLine<Ball> line = enclosure_of(exact);
  const auto radius = [](const Ball& x) { return (x - x.centre()).magnitude(); };
  for (Ball next = newton_ball(line, root); radius(next) < radius(root) - 1;) {
    root = next;
    next = newton_ball(line, root);
  }
  return root;
}

bool vanishes(const ExactReal& x) { return x.is_zero(); }
bool vanishes(double x) { return x == 0; }

/// Moves the legs from `first_moved` on. `line` is at rest at the given momenta.
template <class R>
std::optional<MomentumLine<R>> conserving_line(MomentumLine<R> line, std::size_t first_moved) {
  const std::size_t legs = line.start.size();
  FourVector<R> excess;
  for (std::size_t leg = 0; leg < legs; ++leg) excess += R(line.side(leg)) * line.start[leg];
  std::vector<R> weights(legs);
  Momenta<R> velocities(legs);
  R total_weight = 0;
  FourVector<R> weighted_velocity;
  for (std::size_t leg = first_moved; leg < legs; ++leg) {
    weights[leg] = spatial_dot(line.start[leg], line.start[leg]);
    velocities[leg] = 1 / line.at(leg, 0)[0] * line.start[leg];
  }
  if constexpr (std::is_same_v<R, double>) {
    // If one leg has all the weight, rounding alone would be left of v - <v>, and would not
    // conserve momentum. Relative to that leg the difference is exact.
    const auto reference = velocities[std::ranges::max_element(weights) - weights.begin()];
    for (FourVector<double>& velocity : velocities) velocity -= reference;
  }
  for (std::size_t leg = first_moved; leg < legs; ++leg) {
    total_weight += weights[leg];
    weighted_velocity += weights[leg] * velocities[leg];
  }
  if (vanishes(total_weight)) {
    return vanishes(spatial_dot(excess, excess)) ? std::optional(line) : std::nullopt;
  }
  const FourVector<R> mean_velocity = 1 / total_weight * weighted_velocity;
  for (std::size_t leg = first_moved; leg < legs; ++leg) {
    const R share = -line.side(leg) * weights[leg];
    line.start[leg] += share / total_weight * excess;
    line.slope[leg] = share * (velocities[leg] - mean_velocity);
  }
  return line;
}

std::optional<Momenta<ExactReal>> conserved_point(const MomentumLine<ExactReal>& line) {
  ExactReal x;
  if (!line.energy_excess(0).is_zero()) {
    const std::optional<Ball> root = isolated_root(enclosure_of(line));
    if (!root) return std::nullopt;
    x = ExactReal::enclosed_by([line, root] { return tightened(line, *root); });
  }
  Momenta<ExactReal> momenta;
  for (std::size_t leg = 0; leg < line.start.size(); ++leg) momenta.push_back(line.at(leg, x));
  return momenta;
}

/// Newton's method, until the energy is conserved but for `noise`.
std::optional<double> conserving_step(const MomentumLine<double>& line, double noise) {
  constexpr int most_steps = 40;
  double x = 0;
  for (int count = 0; count < most_steps; ++count) {
    const double excess = line.energy_excess(x);
    if (std::abs(excess) <= noise) return x;
    x -= excess / line.derivative_of_excess(x);
  }
  return std::nullopt;
}

}  // namespace

bool project_on_shell(std::span<FourVector<double>> momenta, std::span<const double> masses,
                      int incoming) {
  std::array<FourVector<double>, 2> sides;
  for (int leg = 0; leg < std::ssize(momenta); ++leg) {
    FourVector<double>& p = momenta[leg];
    p[0] = std::sqrt(spatial_dot(p, p) + masses[leg] * masses[leg]);
    sides[leg < incoming ? 0 : 1] += p;
  }
  const double noise = 4 * std::numeric_limits<double>::epsilon() * sides[0][0];
  const auto is_noise = [&](double x) { return std::abs(x) <= noise; };
  if (std::ranges::all_of((sides[1] - sides[0]).components, is_noise)) return true;
  for (const int first_moved : {incoming, 0}) {
    const auto line = conserving_line<double>({{momenta.begin(), momenta.end()},
                                               Momenta<double>(momenta.size()),
                                               {masses.begin(), masses.end()},
                                               incoming},
                                              first_moved);
    const auto x = line ? conserving_step(*line, noise) : std::nullopt;
    if (!x) continue;
    for (std::size_t leg = 0; leg < momenta.size(); ++leg) momenta[leg] = line->at(leg, *x);
    return true;
  }
  return false;
}

std::optional<Momenta<ExactReal>> projected_on_shell(const Momenta<Rational>& given,
                                                     const std::vector<ExactReal>& masses,
                                                     int incoming) {
  MomentumLine<ExactReal> resting{{}, Momenta<ExactReal>(given.size()), masses, incoming};
  for (const FourVector<Rational>& p : given) resting.start.emplace_back(0, p[1], p[2], p[3]);
  for (const int first_moved : {incoming, 0}) {
    const auto line = conserving_line(resting, first_moved);
    if (auto momenta = line ? conserved_point(*line) : std::nullopt) return momenta;
  }
  return std::nullopt;
}

}  // namespace helicheck
