#include <algorithm>
#include <numeric>

#include "analysis/precision/limit.h"
#include "model/values.h"
#include "numeric/kinematics/random_momenta.h"

/// The points along a Limit.
namespace helicheck {
namespace {

/// The given legs at random in the rest frame of `total`.
void fill_at_random(Momenta<Mp>& momenta, const std::vector<int>& legs,
                    const std::vector<Mp>& masses, const FourVector<Mp>& total,
                    const Mp& total_mass, Random& random) {
  std::vector<Mp> own;
  own.reserve(legs.size());
  for (const int leg : legs) own.push_back(masses[leg]);
  Momenta<Mp> at_rest(legs.size());
  set_random_final_state<Mp>(at_rest, own, total_mass, random);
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

Mp sum_of(const std::vector<Mp>& masses, const std::vector<int>& legs) {
  return std::accumulate(legs.begin(), legs.end(), Mp(0),
                         [&](const Mp& sum, int leg) { return sum + masses[leg]; });
}

/// Mirrors the final state so that `leg` points along `target`.
void point_along(Momenta<Mp>& momenta, int incoming, int leg, const FourVector<Mp>& target) {
  FourVector<Mp> normal = 1 / sqrt(spatial_dot(momenta[leg], momenta[leg])) * momenta[leg] - target;
  normal[0] = 0;
  for (FourVector<Mp>& p : std::span(momenta).subspan(incoming))
    p -= 2 * spatial_dot(p, normal) / spatial_dot(normal, normal) * normal;
}

}  // namespace

Mp Limit::energy_of(const std::vector<Mp>& masses) const {
  return process_.incoming == 1 ? masses[0] : to_mp(sqrts_);
}

/// With legs_ as one particle of the given mass, which then decays.
Momenta<Mp> Limit::clustered_momenta(const std::vector<Mp>& masses, const Mp& energy,
                                     const Mp& cluster_mass) const {
  Momenta<Mp> p(masses.size());
  set_initial_state<Mp>(p, process_.incoming, masses, energy);
  Random random(seed_);
  std::vector<int> outer = final_legs_but(process_, legs_);
  std::vector<Mp> with_cluster = masses;
  if (cluster_mass == 0) {
    outer = final_legs_but(process_, {});
  } else {
    outer.push_back(legs_.front());
    with_cluster[legs_.front()] = cluster_mass;
  }
  fill_at_random(p, outer, with_cluster, {energy, 0, 0, 0}, energy, random);
  if (cluster_mass != 0)
    fill_at_random(p, legs_, masses, FourVector<Mp>(p[legs_.front()]), cluster_mass, random);
  return p;
}

Momenta<Mp> Limit::soft_momenta(const std::vector<Mp>& masses, const Mp& distance) const {
  const std::vector<int> hard = final_legs_but(process_, legs_);
  const Mp threshold = sum_of(masses, hard);
  Random random(seed_);
  const Mp size = distance * (hard.size() == 1 ? threshold : energy_of(masses) - threshold) / 2;
  FourVector<Mp> k = size * random_direction<Mp>(random);
  k[0] = sqrt(size * size + masses[soft_leg()] * masses[soft_leg()]);
  // One hard particle must stay on shell, so the energy follows the soft one.
  const Mp energy =
      hard.size() == 1 ? k[0] + sqrt(size * size + threshold * threshold) : energy_of(masses);
  Momenta<Mp> p(masses.size());
  set_initial_state<Mp>(p, process_.incoming, masses, energy);
  const FourVector<Mp> rest = FourVector<Mp>(energy, 0, 0, 0) - k;
  fill_at_random(p, hard, masses, rest, sqrt(dot(rest, rest)), random);
  p[soft_leg()] = k;
  return p;
}

Momenta<Mp> Limit::hard_momenta() const {
  std::vector<Mp> masses = Kinematics(model_, process_).masses();
  masses[soft_leg()] = 0;
  Momenta<Mp> p = soft_momenta(masses, 0);
  p.erase(p.begin() + soft_leg());
  return p;
}

Momenta<Mp> Limit::momenta(const Model& model, const Mp& distance) const {
  const std::vector<Mp> masses = Kinematics(model, process_).masses();
  const Mp energy = energy_of(masses);
  const Mp threshold = sum_of(masses, final_legs_but(process_, {}));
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
      const Mp mass =
          Values(model.parameters).real(model.particles[*particle_].mass) * (1 + distance);
      return final_legs_but(process_, legs_).empty() ? clustered_momenta(masses, mass, 0)
                                                     : clustered_momenta(masses, energy, mass);
    }
    case Kind::collinear:
      break;
  }
  if (!process_.is_incoming(legs_[0])) {
    return clustered_momenta(masses, energy,
                             hypot(sum_of(masses, legs_), distance * (energy - threshold)));
  }
  Momenta<Mp> p = clustered_momenta(masses, energy, 0);
  point_along(p, process_.incoming, legs_[1],
              {0, sin(distance), 0, (legs_[0] == 0 ? 1 : -1) * cos(distance)});
  return p;
}

Limit::Step Limit::at(int decades) const {
  const Rational distance = integer_power(10, -decades);
  auto model = std::make_shared<Model>(model_);
  if (particle_ && kind_ != Kind::resonance) {
    const std::string& mass = model_.particles[*particle_].mass.name();
    model->parameters.set(mass, Rational(distance * model_.parameters.at(mass).value.number()));
  }
  const auto at_working_precision = [limit = std::make_shared<const Limit>(*this), model,
                                     distance] { return limit->momenta(*model, to_mp(distance)); };
  return {*model, {at_working_precision, input_digits_of(model_.parameters) + 2 * decades}};
}

}  // namespace helicheck
