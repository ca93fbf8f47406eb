#include "checks/model/rule_comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "checks/compare.h"
#include "checks/model/field_phases.h"
#include "checks/model/vertex_groups.h"

namespace helicheck {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// Momenta of several sizes bring out the terms with masses and those with many momenta.
constexpr std::array momentum_scales{100.0, 1e-3, 1.0, 1e5};

/// One of the two models.
struct Side {
  Model model;
  std::string name;
  std::map<Legs, std::vector<int>> groups = vertices_by_legs(model);
  Values values{model.parameters};

  std::vector<int> vertices_of(const std::vector<int>& particles) const {
    const auto found = groups.find(sorted(particles));
    return found == groups.end() ? std::vector<int>{} : found->second;
  }

  /// "V_3, vertices.py:20"
  std::string source_of(const std::vector<int>& particles) const {
    const Vertex& vertex = model.vertices[vertices_of(particles).at(0)];
    return vertex.place.empty() ? name
                                : fmt::format("{} ({}, {})", name, vertex.name, vertex.place);
  }
};

/// A rule at several sets of arguments.
struct Samples {
  std::vector<Complex<Mp>> values;
  /// Of the terms, before they cancel.
  std::vector<Mp> sizes;
};

/// Whether there was a massless vector to project.
bool make_transverse(const Model& model, const std::vector<int>& particles,
                     VertexArguments& arguments) {
  bool changed = false;
  for (std::size_t leg = 0; leg < particles.size(); ++leg) {
    const Particle& particle = model.particles[particles[leg]];
    if (particle.spin != Spin::vector || !particle.massless()) continue;
    const ExplicitVector p = complexified(arguments[leg].momentum);
    std::vector<Complex<Mp>>& wave = arguments[leg].wave;
    const Complex<Mp> along =
        dot(ExplicitVector(wave[0], wave[1], wave[2], wave[3]), p) / dot(p, p);
    for (int mu = 0; mu < 4; ++mu) wave[mu] -= along * p[mu];
    changed = true;
  }
  return changed;
}

/// The rules of two models for one set of particles.
struct Pairing {
  std::array<std::vector<int>, 2> particles;
  int digits = 0;
  /// Of the second rule to the first, if they are proportional.
  std::optional<Complex<Mp>> ratio = {};
};

class RuleComparer {
 public:
  RuleComparer(const Model& a, const Model& b, const CheckOptions& options)
      : sides_{Side{without_vanishing_terms(a), a.request.name},
               Side{without_vanishing_terms(b), b.request.name}},
        options_(options) {}

  ModelDiff compare() {
    match_particles();
    for (const int side : {0, 1}) {
      for (const auto& [legs, vertices] : sides_[side].groups)
        pair_up(side, sides_[side].model.vertices[vertices[0]].particles);
    }
    const FieldPhases phases = fitted_phases();
    for (const Pairing& pairing : pairings_) judge(pairing, phases);
    for (const auto& [factor, count] : factors_) {
      constexpr int many = 10;
      if (count < many) continue;
      diff_.notes.push_back(
          fmt::format("{} vertices differ by the same factor {}: a parameter may have another "
                      "value or convention",
                      count, factor));
    }
    return std::move(diff_);
  }

 private:
  std::string quantum_numbers(int side, int index) const {
    const Particle& p = sides_[side].model.particles[index];
    return fmt::format("spin {}, colour {}, charge {}{}", to_string(p.spin), p.colour,
                       p.charge.get_str(), p.antiparticle == index ? ", self-conjugate" : "");
  }

  void match_particles() {
    for (const int side : {0, 1}) {
      Side& here = sides_[side];
      Side& there = sides_[1 - side];
      for (int index = 0; index < std::ssize(here.model.particles); ++index) {
        const Particle& particle = here.model.particles[index];
        const auto report = [&](const std::string& what) {
          if (particle.pdg < here.model.particles[particle.antiparticle].pdg) return;
          diff_.differences.push_back(
              {{particle.pdg}, fmt::format("particle {}: {}", particle.name, what)});
        };
        const auto other = counterpart(here.model, index, there.model);
        if (!other) {
          report("only in " + here.name);
          continue;
        }
        const std::array numbers{quantum_numbers(side, index), quantum_numbers(1 - side, *other)};
        if (numbers[0] == numbers[1]) matches_[side][index] = *other;
        if (side == 1) continue;
        const std::array masses{here.values.real(particle.mass),
                                there.values.real(there.model.particles[*other].mass)};
        if (numbers[0] != numbers[1]) {
          report(
              fmt::format("{} in {}, but {} in {}", numbers[0], here.name, numbers[1], there.name));
        } else if (abs(masses[0] - masses[1]) > abs(masses[0]) * power_of_ten(-options_.digits)) {
          report(fmt::format("the mass is {} in {}, but {} in {}", factor_text(masses[0]),
                             here.name, factor_text(masses[1]), there.name));
        } else if (const auto difference = propagator_difference({index, *other})) {
          report(*difference);
        }
      }
    }
  }

  /// Without the width, which is not compared.
  Complex<Mp> propagator_value(int side, int index, double scale) {
    const Model& model = sides_[side].model;
    const Particle& particle = model.particles[index];
    const CustomPropagator& propagator = particle.propagator.value();
    const std::vector<int> ends{particle.antiparticle, index};
    Random random(options_.seed);
    const VertexArguments legs = random_arguments(model, ends, random, scale);
    const Expr denominator = substitute(propagator.denominator, [&](const std::string& name) {
      return name == particle.width.name() ? std::optional<Expr>(0) : std::nullopt;
    });
    return vertex_value(model, {.name = "", .particles = ends, .terms = propagator.numerator}, legs,
                        sides_[side].values) /
           form_factor_value(denominator, legs, sides_[side].values);
  }

  std::optional<std::string> propagator_difference(std::array<int, 2> particle) {
    const auto is_custom = [&](int side) {
      return sides_[side].model.particles[particle[side]].propagator.has_value();
    };
    if (is_custom(0) != is_custom(1))
      return "a custom propagator only in " + sides_[is_custom(0) ? 0 : 1].name;
    if (!is_custom(0)) return std::nullopt;
    for (const double scale : momentum_scales) {
      const Complex<Mp> first = propagator_value(0, particle[0], scale);
      if (abs(propagator_value(1, particle[1], scale) - first) >
          abs(first) * power_of_ten(-options_.digits)) {
        return fmt::format("the propagator differs between {} and {}", sides_[0].name,
                           sides_[1].name);
      }
    }
    return std::nullopt;
  }

  void report(int side, const std::vector<int>& particles, const std::string& what) {
    const Model& model = sides_[side].model;
    const Vertex& vertex = model.vertices[sides_[side].vertices_of(particles).at(0)];
    const std::vector<int> listed = listed_particles(model, vertex.particles);
    diff_.differences.push_back(
        {pdg_codes(model, listed), fmt::format("{}: {}", model.names_of(listed), what)});
  }

  bool is_supported(int side, const std::vector<int>& particles) const {
    return std::ranges::all_of(sides_[side].vertices_of(particles), [&](int vertex) {
      return sides_[side].model.vertices[vertex].unsupported.empty();
    });
  }

  void pair_up(int side, const std::vector<int>& particles) {
    Pairing pairing{.particles = {}, .digits = options_.digits};
    pairing.particles[side] = particles;
    std::vector<int>& others = pairing.particles[1 - side];
    for (const int particle : particles) {
      if (matches_[side].contains(particle)) others.push_back(matches_[side].at(particle));
    }
    if (others.size() < particles.size() || sides_[1 - side].vertices_of(others).empty()) {
      if (is_supported(side, particles) && vanishes(sampled(side, particles))) return;
      return report(side, particles, "only in " + sides_[side].source_of(particles));
    }
    if (side == 1) return;
    if (!is_supported(0, particles) || !is_supported(1, others))
      return compare_unsupported(pairing);
    for (const int which : {0, 1}) {
      for (const int vertex : sides_[which].vertices_of(pairing.particles[which])) {
        const int rounded = sides_[which].model.vertices[vertex].rounded_digits;
        if (rounded > 0) pairing.digits = std::min(pairing.digits, rounded - 2);
      }
    }
    pairing.ratio = ratio_of(pairing, Chirality::both);
    pairings_.push_back(std::move(pairing));
  }

  void compare_unsupported(const Pairing& pairing) {
    const std::vector<int>& particles = pairing.particles[0];
    if (is_supported(0, particles) || is_supported(1, pairing.particles[1])) {
      const int side = is_supported(0, particles) ? 1 : 0;
      return report(
          side, pairing.particles[side],
          "malformed or not supported in " + sides_[side].source_of(pairing.particles[side]));
    }
    ++diff_.not_compared;
    diff_.notes.push_back(
        fmt::format("{} is in both models but was not compared: it is not supported",
                    sides_[0].model.names_of(listed_particles(sides_[0].model, particles))));
  }

  Samples sampled(int side, const std::vector<int>& particles,
                  Chirality chirality = Chirality::both) {
    const Model& model = sides_[side].model;
    const auto terms = [&](const VertexArguments& arguments) {
      return term_values(model, sides_[side].vertices_of(particles), particles, arguments,
                         sides_[side].values);
    };
    Random random(options_.seed);
    Samples samples;
    for (const double scale : momentum_scales) {
      VertexArguments arguments = random_arguments(model, particles, random, scale);
      for (std::size_t leg = 0; leg < particles.size(); ++leg) {
        const Particle& particle = model.particles[particles[leg]];
        if (particle.spin != Spin::fermion || particle.is_antifermion()) continue;
        std::vector<Complex<Mp>>& wave = arguments[leg].wave;
        std::ranges::copy(projected(chirality, {wave[0], wave[1], wave[2], wave[3]}), wave.begin());
      }
      Complex<Mp>& value = samples.values.emplace_back();
      Mp& size = samples.sizes.emplace_back(0);
      std::vector<TermValue> values = terms(arguments);
      for (const TermValue& term : values) size += abs(term.value);
      if (make_transverse(model, particles, arguments)) values = terms(arguments);
      for (const TermValue& term : values) value += term.value;
    }
    return samples;
  }

  bool vanishes(const Samples& samples) const {
    for (std::size_t i = 0; i < samples.values.size(); ++i) {
      if (abs(samples.values[i]) >
          samples.sizes[i] * power_of_ten(-options_.digits - guard_digits / 2))
        return false;
    }
    return true;
  }

  std::optional<Complex<Mp>> ratio_of(const Pairing& pairing, Chirality chirality) {
    const Samples a = sampled(0, pairing.particles[0], chirality);
    const Samples b = sampled(1, pairing.particles[1], chirality);
    if (vanishes(a) || vanishes(b))
      return vanishes(a) == vanishes(b) ? std::optional(Complex<Mp>(0)) : std::nullopt;
    const Complex<Mp> ratio = b.values[0] / a.values[0];
    for (std::size_t i = 1; i < a.values.size(); ++i) {
      if (abs(b.values[i] - ratio * a.values[i]) > abs(b.values[i]) * power_of_ten(-pairing.digits))
        return std::nullopt;
    }
    return ratio;
  }

  static bool is_phase(const Pairing& pairing) {
    return pairing.ratio && abs(abs(*pairing.ratio) - 1) <= power_of_ten(-pairing.digits);
  }

  PhaseEquation equation_of(const Pairing& pairing) const {
    PhaseEquation equation{{}, to_double(atan2(pairing.ratio->im, pairing.ratio->re)) / turn};
    for (const int particle : pairing.particles[0]) {
      const int anti = sides_[0].model.antiparticle(particle);
      equation.counts[std::min(particle, anti)] += particle <= anti ? 1 : -1;
    }
    return equation;
  }

  FieldPhases fitted_phases() const {
    std::vector<PhaseEquation> real_fields;
    for (int particle = 0; particle < std::ssize(sides_[0].model.particles); ++particle) {
      if (sides_[0].model.antiparticle(particle) == particle)
        real_fields.push_back({{{particle, 2}}});
    }
    std::vector<PhaseEquation> wanted;
    int digits = std::numeric_limits<double>::digits10 - 3;
    for (const Pairing& pairing : pairings_) {
      if (is_phase(pairing)) wanted.push_back(equation_of(pairing));
      digits = std::min(digits, pairing.digits);
    }
    const double tolerance = std::pow(10.0, -digits);
    std::ranges::stable_partition(wanted, [&](const PhaseEquation& equation) {
      return std::abs(equation.turns) <= tolerance;
    });
    return {real_fields, wanted, tolerance};
  }

  std::string structure_hint(const Pairing& pairing) {
    // "The fermion" must be one leg: the only one that sampled() projects.
    const auto is_projected = [&](int index) {
      const Particle& particle = sides_[0].model.particles[index];
      return particle.spin == Spin::fermion && !particle.is_antifermion();
    };
    if (std::ranges::count_if(pairing.particles[0], is_projected) != 1) return "";
    for (const Chirality chirality : {Chirality::left, Chirality::right}) {
      const auto ratio = ratio_of(pairing, chirality);
      if (!ratio || (*ratio != 0 && !is_phase({{}, pairing.digits, ratio}))) continue;
      return fmt::format(", for the {}-handed fermion only",
                         chirality == Chirality::left ? "right" : "left");
    }
    return "";
  }

  void judge(const Pairing& pairing, const FieldPhases& phases) {
    const double turns =
        pairing.ratio && *pairing.ratio != 0 ? phases.leftover(equation_of(pairing)) : 0;
    if (pairing.ratio == Complex<Mp>(0) || (is_phase(pairing) && turns == 0)) {
      ++diff_.agreeing;
      return;
    }
    const std::string first = sides_[0].source_of(pairing.particles[0]);
    const std::string second = sides_[1].source_of(pairing.particles[1]);
    const int side = sides_[0].model.built_in ? 1 : 0;
    if (pairing.ratio && turns == 0 && abs(abs(*pairing.ratio) - 1) < 1e-3)
      diff_.has_slight_factor = true;
    if (!pairing.ratio) {
      return report(side, pairing.particles[side],
                    fmt::format("the structure differs between {} and {}{}", first, second,
                                structure_hint(pairing)));
    }
    std::string factor = factor_text(abs(*pairing.ratio));
    if (std::abs(turns) > 0.5 - 1e-9) {
      factor.insert(0, "-");
    } else if (turns != 0) {
      factor += fmt::format(" exp({:.6g} i pi)", 2 * turns);
    }
    ++factors_[factor];
    report(side, pairing.particles[side], fmt::format("{} is {} times {}", second, factor, first));
  }

  std::array<Side, 2> sides_;
  const CheckOptions& options_;
  std::array<std::map<int, int>, 2> matches_;
  std::vector<Pairing> pairings_;
  std::map<std::string, int> factors_;
  ModelDiff diff_;
};

}  // namespace

std::optional<int> counterpart(const Model& from, int particle, const Model& to) {
  if (only_graviton(from) == particle && only_graviton(to)) return only_graviton(to);
  const auto vector =
      std::ranges::find(from.particles, std::optional(particle), &Particle::goldstone);
  if (vector != from.particles.end()) {
    const auto other = to.find_pdg(vector->pdg);
    if (other && to.particles[*other].goldstone) return to.particles[*other].goldstone;
  }
  return to.find_pdg(from.particles[particle].pdg);
}

ModelDiff compare_rules(const Model& a, const Model& b, const CheckOptions& options) {
  const WorkingPrecision precision(options.digits + 2 * guard_digits);
  return RuleComparer(a, b, options).compare();
}

}  // namespace helicheck
