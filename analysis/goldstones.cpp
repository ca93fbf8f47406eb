#include "analysis/goldstones.h"

#include <algorithm>
#include <set>

#include "analysis/explicit_rule.h"

namespace helicheck {
namespace {

/// Inputs are often rounded, so two votes agree if they do to this much.
constexpr double spread_of_a_vote = 1e-4;

bool can_be_put_on_shell(const Particle& particle) {
  return twice(particle.spin) <= 2 && !particle.is_goldstone && !particle.propagator;
}

/// Keeps the direction of the momentum, and makes the wave function obey its equation of motion.
void put_on_shell(LegArgument& leg, const Particle& particle, Values& values) {
  const Mp mass = values.real(particle.mass);
  FourVector<Mp>& p = leg.momentum;
  p[0] = sqrt(mass * mass + p[1] * p[1] + p[2] * p[2] + p[3] * p[3]);
  std::vector<Complex<Mp>>& wave = leg.wave;
  if (particle.spin == Spin::vector) {
    wave[0] = (wave[1] * p[1] + wave[2] * p[2] + wave[3] * p[3]) / p[0];
  } else if (particle.spin == Spin::fermion) {
    const ExplicitSpinor any{wave[0], wave[1], wave[2], wave[3]};
    ExplicitSpinor u = slash_times(complexified(p), any);
    for (std::size_t i = 0; i < u.size(); ++i) u[i] += mass * any[i];
    std::ranges::copy(particle.is_antifermion() ? row_of_column(u) : u, wave.begin());
  }
}

class PhaseVotes {
 public:
  PhaseVotes(const Model& model, Values& values) : model_(model), values_(values) {}

  /// The ratio of the two sides of the identity, for each vertex in which neither vanishes.
  std::vector<Complex<Mp>> of(int vector, int goldstone) {
    std::vector<Complex<Mp>> votes = ratios(vector, goldstone);
    if (model_.antiparticle(vector) == vector) return votes;
    // Conjugation reverses p.
    for (const Complex<Mp>& ratio :
         ratios(model_.antiparticle(vector), model_.antiparticle(goldstone))) {
      votes.push_back(-conj(ratio));
    }
    return votes;
  }

 private:
  std::vector<Complex<Mp>> ratios(int vector, int goldstone) {
    std::set<std::vector<int>> partners;
    for (const Vertex& vertex : model_.vertices) {
      if (vertex.particles.size() != 3) continue;
      std::vector<int> others = vertex.particles;
      const auto is_physical = [&](int leg) { return can_be_put_on_shell(model_.particles[leg]); };
      if (std::erase(others, goldstone) != 1 || !std::ranges::all_of(others, is_physical)) continue;
      std::ranges::sort(others);
      partners.insert(others);
    }
    std::vector<Complex<Mp>> result;
    const Mp mass = values_.real(model_.particles[vector].mass);
    for (const std::vector<int>& others : partners) {
      Random random(1);
      VertexArguments legs =
          random_arguments(model_, {others[0], others[1], goldstone}, random, to_double(mass));
      for (const int leg : {0, 1}) put_on_shell(legs[leg], model_.particles[others[leg]], values_);
      const FourVector<Mp> p = -legs[0].momentum - legs[1].momentum;
      legs[2].momentum = p;
      legs[2].wave = {1};
      const Complex<Mp> of_goldstone = rule({others[0], others[1], goldstone}, legs);
      legs[2].wave = {p[0] / mass, p[1] / mass, p[2] / mass, p[3] / mass};
      const Complex<Mp> of_vector = rule({others[0], others[1], vector}, legs);
      const Mp negligible = power_of_ten(-WorkingPrecision::digits() / 2);
      if (abs(of_goldstone) > negligible * abs(of_vector) &&
          abs(of_vector) > negligible * abs(of_goldstone)) {
        result.push_back(of_vector / of_goldstone);
      }
    }
    return result;
  }

  Complex<Mp> rule(const std::vector<int>& particles, const VertexArguments& legs) {
    Complex<Mp> sum;
    for (const Vertex& vertex : model_.vertices) {
      if (vertex.unsupported.empty() && std::ranges::is_permutation(vertex.particles, particles))
        sum += vertex_value(model_, vertex, seated(model_, vertex, particles, legs), values_);
    }
    return sum;
  }

  const Model& model_;
  Values& values_;
};

bool is_a_phase(const Complex<Mp>& vote) { return abs(abs(vote) - 1) < spread_of_a_vote; }

bool has_vertex(const Model& model, int particle) {
  return std::ranges::any_of(model.vertices, [&](const Vertex& vertex) {
    return std::ranges::count(vertex.particles, particle) != 0;
  });
}

std::vector<int> vectors_that_fit(const Model& model, int goldstone, Values& values) {
  const Particle& scalar = model.particles[goldstone];
  std::vector<int> vectors;
  for (int index = 0; index < std::ssize(model.particles); ++index) {
    const Particle& vector = model.particles[index];
    if (vector.spin == Spin::vector && !vector.goldstone && vector.charge == scalar.charge &&
        vector.colour == scalar.colour &&
        (vector.antiparticle == index) == (scalar.antiparticle == goldstone) &&
        values.of(vector.mass) != 0) {
      vectors.push_back(index);
    }
  }
  return vectors;
}

/// The vertices decide, and where they do not, the mass that the file gives the Goldstone boson.
struct GoldstoneMatch {
  long votes = 0;
  bool same_mass = false;
  int goldstone = 0;
  int vector = 0;

  auto merit() const { return std::pair(votes, same_mass); }
};

std::vector<GoldstoneMatch> possible_matches(const Model& model, Values& values) {
  std::vector<GoldstoneMatch> matches;
  for (int goldstone = 0; goldstone < std::ssize(model.particles); ++goldstone) {
    const Particle& scalar = model.particles[goldstone];
    if (!scalar.is_goldstone || scalar.spin != Spin::scalar || scalar.antiparticle < goldstone ||
        (!has_vertex(model, goldstone) && !has_vertex(model, scalar.antiparticle))) {
      continue;
    }
    for (const int vector : vectors_that_fit(model, goldstone, values)) {
      matches.push_back(
          {std::ranges::count_if(PhaseVotes(model, values).of(vector, goldstone), is_a_phase),
           values.of(model.particles[vector].mass - scalar.mass) == 0, goldstone, vector});
    }
  }
  return matches;
}

}  // namespace

bool has_goldstone_vertices(const Model& model) {
  for (int index = 0; index < std::ssize(model.particles); ++index) {
    if (model.particles[index].is_goldstone && has_vertex(model, index)) return true;
  }
  return false;
}

void pair_goldstones(Model& model) {
  const WorkingPrecision precision(30);
  Values values(model.parameters);
  std::vector<GoldstoneMatch> matches = possible_matches(model, values);
  std::ranges::stable_sort(matches, std::greater{}, &GoldstoneMatch::merit);
  std::set<int> paired;
  const auto pair = [&](int vector, int goldstone) {
    model.particles[vector].goldstone = goldstone;
    model.particles[goldstone].mass = model.particles[vector].mass;
    model.particles[goldstone].width = model.particles[vector].width;
    paired.insert({vector, goldstone});
  };
  for (const GoldstoneMatch& match : matches) {
    if (paired.contains(match.vector) || paired.contains(match.goldstone)) continue;
    pair(match.vector, match.goldstone);
    pair(model.antiparticle(match.vector), model.antiparticle(match.goldstone));
  }
  for (int index = 0; index < std::ssize(model.particles); ++index) {
    if (model.particles[index].is_goldstone && !paired.contains(index) && has_vertex(model, index))
      model.particles[index].unsupported = "it is the Goldstone boson of no massive vector";
  }
}

std::optional<Complex<Mp>> goldstone_phase(const Model& model, int vector) {
  const std::optional<int> goldstone = model.particles[vector].goldstone;
  if (!goldstone) return std::nullopt;
  Values values(model.parameters);
  const std::vector<Complex<Mp>> votes = PhaseVotes(model, values).of(vector, *goldstone);
  if (votes.empty()) return std::nullopt;
  // A vote of another size, as from a Yukawa coupling that differs from the mass, breaks ties.
  const auto support = [&](const Complex<Mp>& candidate) {
    std::pair<int, int> count;
    for (const Complex<Mp>& vote : votes) {
      if (abs(vote / abs(vote) - candidate / abs(candidate)) < spread_of_a_vote)
        ++(is_a_phase(vote) ? count.first : count.second);
    }
    return std::pair(count, -to_double(abs(abs(candidate) - 1)));
  };
  const Complex<Mp>& best = *std::ranges::max_element(votes, {}, support);
  const Complex<Mp> phase = best / abs(best);
  for (const Complex<Mp>& power_of_i : std::vector<Complex<Mp>>{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
    if (abs(phase - power_of_i) < spread_of_a_vote) return power_of_i;
  }
  return phase;
}

}  // namespace helicheck
