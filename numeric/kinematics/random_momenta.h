#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "base/limits.h"
#include "base/random.h"
#include "model/four_vector.h"

/// Momenta from square roots alone, so that a point is the same in every number type.
namespace helicheck {

/// The momentum of each product of M -> m1 m2, in the rest frame of M.
template <class R>
R breakup_momentum(const R& mass, const R& m1, const R& m2) {
  using std::sqrt;
  const R excess = mass - m1 - m2;
  if (!(excess > R(0))) return R(0);
  return sqrt(excess * (mass + m1 + m2) * (mass - m1 + m2) * (mass + m1 - m2)) / (R(2) * mass);
}

/// `rest` is given in the rest frame of `frame`, whose mass is `mass`.
template <class R>
FourVector<R> boosted(const FourVector<R>& rest, const FourVector<R>& frame, const R& mass) {
  const R energy = (rest[0] * frame[0] + spatial_dot(rest, frame)) / mass;
  const R along = (energy + rest[0]) / (frame[0] + mass);
  return {energy, rest[1] + along * frame[1], rest[2] + along * frame[2],
          rest[3] + along * frame[3]};
}

/// M -> m1 m2 at rest, with m1 along the unit vector in the spatial part of `direction`.
template <class R>
std::array<FourVector<R>, 2> two_body(const R& mass, const R& m1, const R& m2,
                                      const FourVector<R>& direction) {
  using std::sqrt;
  const R p = breakup_momentum(mass, m1, m2);
  FourVector<R> first = p * direction;
  FourVector<R> second = -first;
  first[0] = sqrt(p * p + m1 * m1);
  second[0] = sqrt(p * p + m2 * m2);
  return {first, second};
}

/// The beams along z, or the decaying particle at rest.
template <class R>
void set_initial_state(std::span<FourVector<R>> momenta, int incoming, std::span<const R> masses,
                       const R& sqrts) {
  if (incoming == 1) {
    momenta[0] = {sqrts, R(0), R(0), R(0)};
    return;
  }
  std::ranges::copy(two_body<R>(sqrts, masses[0], masses[1], {R(0), R(0), R(0), R(1)}),
                    momenta.begin());
}

struct DiscPoint {
  double a = 1;
  double b = 1;
};

/// Uniform in the unit disc.
inline DiscPoint random_disc_point(Random& random) {
  DiscPoint z;
  while (z.a * z.a + z.b * z.b > 1 - 0x1p-40) z = {random.between(-1, 1), random.between(-1, 1)};
  return z;
}

/// Isotropic, if the point is uniform.
template <class R>
FourVector<R> direction_of(const DiscPoint& point) {
  using std::sqrt;
  const R a(point.a);
  const R b(point.b);
  const R r2 = a * a + b * b;
  const R scale = R(2) * sqrt(R(1) - r2);
  return {R(0), scale * a, scale * b, R(1) - R(2) * r2};
}

template <class R>
FourVector<R> random_direction(Random& random) {
  return direction_of<R>(random_disc_point(random));
}

/// In flat phase space, `count` massless particles out of count + 1 have a share x of the squared
/// mass with density x^(count-2) (1 - x). So has the second largest of `count` uniform numbers.
inline double random_mass_fraction(Random& random, int count) {
  double largest = 0;
  double second = 0;
  for (int i = 0; i < count; ++i) {
    const double x = random.uniform();
    second = std::max(second, std::min(largest, x));
    largest = std::max(largest, x);
  }
  return second;
}

/// The random numbers with which one particle is emitted from the others.
struct RandomEmission {
  double mass_fraction = 0;
  DiscPoint direction;
};

/// One for each particle of a final state but the last.
inline void draw_emissions(std::span<RandomEmission> emissions, Random& random) {
  int others = static_cast<int>(emissions.size());
  for (RandomEmission& emission : emissions) {
    if (others > 1) emission.mass_fraction = random_mass_fraction(random, others);
    emission.direction = random_disc_point(random);
    --others;
  }
}

/// A final state at rest, by emitting one particle after the other.
template <class R>
void set_final_state(std::span<FourVector<R>> momenta, std::span<const R> masses, const R& sqrts,
                     std::span<const RandomEmission> emissions) {
  using std::sqrt;
  const int count = static_cast<int>(masses.size());
  std::array<R, limits::legs + 1> threshold;
  threshold[count] = R(0);
  for (int i = count - 1; i >= 0; --i) threshold[i] = threshold[i + 1] + masses[i];
  FourVector<R> rest(sqrts, R(0), R(0), R(0));
  R mass = sqrts;
  for (int i = 0; i + 1 < count; ++i) {
    R next_mass = threshold[i + 1];
    if (i + 2 < count) next_mass += (mass - threshold[i]) * sqrt(R(emissions[i].mass_fraction));
    const auto [emitted, left] =
        two_body(mass, masses[i], next_mass, direction_of<R>(emissions[i].direction));
    momenta[i] = i == 0 ? emitted : boosted(emitted, rest, mass);
    rest = i == 0 ? left : boosted(left, rest, mass);
    mass = next_mass;
  }
  momenta[count - 1] = rest;
}

template <class R>
void set_random_final_state(std::span<FourVector<R>> momenta, std::span<const R> masses,
                            const R& sqrts, Random& random) {
  std::array<RandomEmission, limits::legs> emissions;
  draw_emissions(std::span(emissions).first(masses.size() - 1), random);
  set_final_state(momenta, masses, sqrts, emissions);
}

}  // namespace helicheck
