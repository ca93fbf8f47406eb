#include <algorithm>
#include <numeric>

#include "analysis/precision/limit.h"
#include "model/values.h"
#include "numeric/kinematics/random_momenta.h"

/// The points along a Limit.
namespace helicheck {
namespace {

/// The given legs at random in the rest frame of `total`.
void fill_at_random(Momenta<ExactReal>& momenta, const std::vector<int>& legs,
                    const std::vector<ExactReal>& masses, const FourVector<ExactReal>& total,
                    const ExactReal& total_mass, Random& random) {
  std::vector<ExactReal> own;
  own.reserve(legs.size());
  for (const int leg : legs) own.push_back(masses[leg]);
  Momenta<ExactReal> at_rest(legs.size());
  set_random_final_state<ExactReal>(at_rest, own, total_mass, random);
  for (std::size_t i = 0; i < legs.size(); ++i)
    momenta[legs[i]] = boosted(at_rest[i], total, total_mass);
}

std::vector<int> final_legs_but(const Process& process, const std::vector<int>& left_out) {
  std::vector<int> legs;
  for (int leg = process.incoming; leg < process.legs(); ++leg) {
    if (std::ranges::count(left_out, leg) == 0) legs.push_back(leg);
  }
  return legs;
}

ExactReal sum_of(const std::vector<ExactReal>& masses, const std::vector<int>& legs) {
  return std::accumulate(legs.begin(), legs.end(), ExactReal(0),
                         [&](const ExactReal& sum, int leg) { return sum + masses[leg]; });
}

/// Mirrors the final state so that `leg` points along `target`.
void point_along(Momenta<ExactReal>& momenta, int incoming, int leg,
                 const FourVector<ExactReal>& target) {
  FourVector<ExactReal> normal =
      1 / sqrt(spatial_dot(momenta[leg], momenta[leg])) * momenta[leg] - target;
  normal[0] = 0;
  // Two final legs are back to back. Their zeros are put in, since they would be costly to prove.
  const bool back_to_back = std::ssize(momenta) == incoming + 2;
  for (int other = incoming; other < std::ssize(momenta); ++other) {
    FourVector<ExactReal>& p = momenta[other];
    if (other == leg || back_to_back) {
      const ExactReal energy = p[0];
      p = (other == leg ? 1 : -1) * sqrt(spatial_dot(p, p)) * target;
      p[0] = energy;
    } else {
      p -= 2 * spatial_dot(p, normal) / spatial_dot(normal, normal) * normal;
    }
  }
}

}  // namespace

ExactReal Limit::energy_of(const std::vector<ExactReal>& masses) const {
  return process_.incoming == 1 ? masses[0] : sqrts_;
}

/// With legs_ as one particle of the given mass, which then decays.
Momenta<ExactReal> Limit::clustered_momenta(const std::vector<ExactReal>& masses,
                                            const ExactReal& energy,
                                            const ExactReal& cluster_mass) const {
  Momenta<ExactReal> p(masses.size());
  set_initial_state<ExactReal>(p, process_.incoming, masses, energy);
  Random random(seed_);
  std::vector<int> outer = final_legs_but(process_, legs_);
  std::vector<ExactReal> with_cluster = masses;
  if (cluster_mass.is_zero()) {
    outer = final_legs_but(process_, {});
  } else {
    outer.push_back(legs_.front());
    with_cluster[legs_.front()] = cluster_mass;
  }
  fill_at_random(p, outer, with_cluster, {energy, 0, 0, 0}, energy, random);
  if (!cluster_mass.is_zero())
    fill_at_random(p, legs_, masses, FourVector<ExactReal>(p[legs_.front()]), cluster_mass, random);
  return p;
}

Momenta<ExactReal> Limit::soft_momenta(const std::vector<ExactReal>& masses,
                                       const ExactReal& distance) const {
  const std::vector<int> hard = final_legs_but(process_, legs_);
  const ExactReal threshold = sum_of(masses, hard);
  Random random(seed_);
  const ExactReal size =
      distance * (hard.size() == 1 ? threshold : energy_of(masses) - threshold) / 2;
  FourVector<ExactReal> k = size * random_direction<ExactReal>(random);
  k[0] = sqrt(size * size + masses[soft_leg()] * masses[soft_leg()]);
  // One hard particle must stay on shell, so the energy follows the soft one.
  const ExactReal energy =
      hard.size() == 1 ? k[0] + sqrt(size * size + threshold * threshold) : energy_of(masses);
  Momenta<ExactReal> p(masses.size());
  set_initial_state<ExactReal>(p, process_.incoming, masses, energy);
  const FourVector<ExactReal> rest = FourVector<ExactReal>(energy, 0, 0, 0) - k;
  fill_at_random(p, hard, masses, rest, sqrt(dot(rest, rest)), random);
  p[soft_leg()] = k;
  return p;
}

Momenta<Mp> Limit::hard_momenta() const {
  std::vector<ExactReal> masses = Kinematics(model_, process_).exact_masses();
  masses[soft_leg()] = 0;
  Momenta<ExactReal> p = soft_momenta(masses, 0);
  p.erase(p.begin() + soft_leg());
  return Point{p}.momenta();
}

Momenta<ExactReal> Limit::momenta(const Model& model, const ExactReal& distance) const {
  const std::vector<ExactReal> masses = Kinematics(model, process_).exact_masses();
  const ExactReal energy = energy_of(masses);
  const ExactReal threshold = sum_of(masses, final_legs_but(process_, {}));
  switch (kind_) {
    case Kind::soft:
      return soft_momenta(masses, distance);
    case Kind::threshold:
      return clustered_momenta(masses, std::max(threshold, masses[0] + masses[1]) * (1 + distance),
                               0);
    case Kind::high_energy:
      return clustered_momenta(masses, energy / distance, 0);
    case Kind::light_graviton:
      return clustered_momenta(masses, energy, 0);
    case Kind::resonance: {
      const ExactReal mass =
          abs(Values(model.parameters).exact(model.particles[*particle_].mass).re) * (1 + distance);
      return final_legs_but(process_, legs_).empty() ? clustered_momenta(masses, mass, 0)
                                                     : clustered_momenta(masses, energy, mass);
    }
    case Kind::collinear:
      break;
  }
  if (!process_.is_incoming(legs_[0])) {
    const ExactReal at_rest = sum_of(masses, legs_);
    const ExactReal transverse = distance * (energy - threshold);
    return clustered_momenta(masses, energy, sqrt(at_rest * at_rest + transverse * transverse));
  }
  Momenta<ExactReal> p = clustered_momenta(masses, energy, 0);
  const auto [cosine, sine] = phasor(distance);
  point_along(p, process_.incoming, legs_[1], {0, sine, 0, legs_[0] == 0 ? cosine : -cosine});
  return p;
}

Limit::Step Limit::at(int decades) const {
  const Rational distance = integer_power(10, -decades);
  Model model = model_;
  if (particle_ && kind_ != Kind::resonance) {
    const std::string& mass = model_.particles[*particle_].mass.name();
    model.parameters.set(mass, Rational(distance * model_.parameters.at(mass).value.number()));
  }
  Point point{momenta(model, distance), input_digits_of(model_.parameters) + 2 * decades};
  return {std::move(model), std::move(point)};
}

}  // namespace helicheck
