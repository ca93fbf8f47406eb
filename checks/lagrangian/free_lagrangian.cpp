// The terms with one and two fields, against those that the declared particles call for.
#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "checks/compare.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "checks/lagrangian/rule_sums.h"
#include "symbolic/lagrangian/consistency.h"

namespace helicheck {
namespace {

constexpr int shown_digits = 7;

/// The terms of a rule with derivatives, or those without.
Vertex part_of_rule(Vertex rule, bool with_derivatives) {
  for (VertexTerm& term : rule.terms) {
    std::erase_if(term.lorentz, [&](const LorentzTerm& product) {
      bool has_momentum = false;
      for_each_slot(product,
                    [&](const Slot& slot) { has_momentum |= slot.kind == Slot::Kind::momentum; });
      return has_momentum != with_derivatives;
    });
  }
  std::erase_if(rule.terms, [](const VertexTerm& term) { return term.lorentz.empty(); });
  return rule;
}

/// A mixing matrix that is given in decimals diagonalises only to their last digits.
int digits_of_matrices(const lag::Theory& theory, int wanted) {
  constexpr int fewest_of_rounded = 5;
  int longest = 0;
  for (const Parameter& element : theory.model.parameters.all()) {
    if (!theory.traits.at(element.name).in_array || !element.value.is_number()) continue;
    const std::string text = to_string(Rational(abs(element.value.number())));
    if (text.starts_with("0.")) longest = std::max(longest, static_cast<int>(text.size()) - 2);
  }
  return longest < fewest_of_rounded ? wanted : std::min(wanted, longest - 2);
}

class FreeLagrangian {
 public:
  FreeLagrangian(const lag::Theory& theory, const lag::FreeRules& rules,
                 const CheckOptions& options)
      : model_(theory.model),
        given_(merged_rules(rules.given)),
        canonical_(merged_rules(rules.canonical)),
        seed_(options.seed),
        digits_(digits_of_matrices(theory, options.digits)) {
    for (const auto& [particles, rule] : given_)
      canonical_.emplace(particles, Vertex{"", particles});
    for (const auto& [particles, rule] : canonical_)
      given_.emplace(particles, Vertex{"", particles});
    for (const Particle& particle : model_.particles)
      heaviest_ = std::max(heaviest_, Mp(abs(values_.real(particle.mass))));
  }

  std::vector<CheckResult> results() {
    for (const auto& [particles, rule] : given_) {
      // `gravity` implies the free Lagrangian of its fields.
      if (rule.terms.empty() && model_.particles[particles[0]].kaluza_klein) continue;
      if (particles.size() == 1) {
        look_at_tadpole(rule);
      } else if (look_at_kinetic_term(rule)) {
        look_at_mass(rule);
      }
    }
    for (const char* law : {tadpoles, kinetic_terms, masses}) {
      if (std::ranges::count(results_, law, &CheckResult::name) == 0)
        results_.push_back({law, "all fields", Status::pass, digits_});
    }
    return std::move(results_);
  }

 private:
  static constexpr const char* tadpoles = "no tadpole";
  static constexpr const char* kinetic_terms = "canonical kinetic term";
  static constexpr const char* masses = "mass matrix";

  Complex<Mp> at(const Vertex& rule, int point = 0) {
    return rule_at_random(model_, rule, values_, seed_ + point);
  }
  bool is_small(const Complex<Mp>& value, const Mp& scale) const {
    return abs(value) <= scale * power_of_ten(-digits_);
  }
  bool is_diagonal(const Vertex& rule) const {
    return model_.antiparticle(rule.particles[0]) == rule.particles[1];
  }

  /// The mass that sets the scale of a rule, to the power `dimension`.
  Mp scale_of(const Vertex& rule, int dimension) {
    Mp mass = 0;
    for (const int particle : rule.particles)
      mass = std::max(mass, Mp(abs(values_.real(model_.particles[particle].mass))));
    return pow(mass == 0 ? heaviest_ : mass, dimension);
  }

  void fail(const char* law, const Vertex& rule, const std::string& detail) {
    results_.push_back({.name = law,
                        .subject = model_.names_of(rule.particles),
                        .status = Status::fail,
                        .detail = rule.place.empty() ? detail : detail + " (" + rule.place + ')'});
  }

  /// The real factor between two rules, if there is one.
  std::optional<Mp> ratio(const Vertex& rule, const Vertex& canonical) {
    const Complex<Mp> first = at(rule) / at(canonical);
    if (!is_small(first - at(rule, 1) / at(canonical, 1), abs(first)) ||
        !is_small(first.im, abs(first)))
      return std::nullopt;
    return first.re;
  }

  void look_at_tadpole(const Vertex& whole) {
    const Vertex rule = part_of_rule(whole, false);
    if (is_small(at(rule), scale_of(rule, 3))) return;
    fail(tadpoles, rule,
         fmt::format("the vacuum is no extremum of the potential: its slope is {} GeV^3",
                     to_decimal(size_of_terms(rule, values_), shown_digits)));
  }

  /// Whether there is one, or need not be.
  bool look_at_kinetic_term(const Vertex& whole) {
    const Vertex rule = part_of_rule(whole, true);
    Vertex canonical = part_of_rule(canonical_.at(whole.particles), true);
    if (is_small(at(rule) - at(canonical), 1)) return true;
    if (!is_diagonal(rule)) {
      fail(kinetic_terms, rule, "these fields mix in terms with derivatives");
      return true;
    }
    if (rule.terms.empty()) {
      fail(kinetic_terms, rule, "the field has none: add `term kinetic(NAME)`");
      return false;
    }
    const Particle& particle = model_.particles[rule.particles[0]];
    if (particle.is_antifermion() && values_.real(particle.mass) == 0) {
      // A massless fermion may have only one chirality.
      for (const Chirality chirality : {Chirality::left, Chirality::right}) {
        Vertex weyl = canonical;
        for (LorentzTerm& term : weyl.terms.at(0).lorentz) term.chains.at(0).chirality = chirality;
        if (is_small(at(rule) - at(weyl), 1)) return true;
      }
    }
    const auto factor = ratio(rule, canonical);
    fail(kinetic_terms, rule,
         factor ? fmt::format("it is {} times the canonical one", to_decimal(*factor, shown_digits))
                : "it does not have the canonical form");
    return true;
  }

  void look_at_mass(const Vertex& whole) {
    const Vertex rule = part_of_rule(whole, false);
    const Vertex canonical = part_of_rule(canonical_.at(whole.particles), false);
    const Particle& particle = model_.particles[rule.particles[0]];
    const int dimension = particle.is_fermion() ? 1 : 2;
    if (is_small(at(rule) - at(canonical), scale_of(rule, dimension))) return;
    const char* unit = dimension == 1 ? "GeV" : "GeV^2";
    const Mp declared = pow(values_.real(particle.mass), dimension);
    if (!is_diagonal(rule) || declared == 0) {
      return fail(
          masses, rule,
          fmt::format("{}, but a term of {} {} is there",
                      is_diagonal(rule) ? "it is declared massless" : "these should not mix",
                      to_decimal(size_of_terms(rule, values_), shown_digits), unit));
    }
    const auto factor = ratio(rule, canonical);
    fail(masses, rule,
         factor ? fmt::format("the terms give {0} = {1} {3}, but {0} = {2} {3} is declared",
                              dimension == 1 ? "m" : "m^2",
                              to_decimal(*factor * declared, shown_digits),
                              to_decimal(declared, shown_digits), unit)
                : "the mass term does not have the canonical form");
  }

  const Model& model_;
  Values values_{model_.parameters};
  std::map<std::vector<int>, Vertex> given_;
  std::map<std::vector<int>, Vertex> canonical_;
  std::uint64_t seed_;
  int digits_;
  Mp heaviest_ = 0;
  std::vector<CheckResult> results_;
};

}  // namespace

std::vector<CheckResult> check_free_lagrangian(const lag::Theory& theory,
                                               const CheckOptions& options) {
  const lag::FreeRules rules = lag::free_rules(theory);
  const WorkingPrecision precision(options.digits + guard_digits);
  return FreeLagrangian(theory, rules, options).results();
}

}  // namespace helicheck
