// Hermiticity and gauge invariance: the change of the Lagrangian must be a total derivative.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "checks/compare.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "checks/lagrangian/rule_sums.h"
#include "symbolic/lagrangian/consistency.h"

namespace helicheck {
namespace {

/// Inputs that are zero get small values. The elements of a matrix stay, since it may have to be
/// symmetric, unless `with_matrices`; and so do U(1) charges, which must add up.
Parameters with_zeros_switched_on(const lag::Theory& theory, bool with_matrices) {
  std::set<std::string> kept;
  for (const auto& [name, field] : theory.fields) {
    for (const auto& [group, charge] : field.charges) kept.merge(symbols_of(charge));
  }
  Parameters parameters = theory.model.parameters;
  const std::vector<Parameter>& all = parameters.all();
  for (auto parameter = all.rbegin(); parameter != all.rend(); ++parameter) {
    if (kept.contains(parameter->name)) kept.merge(symbols_of(parameter->value));
  }
  Random random(1);
  for (const Parameter& input : all) {
    if (input.input && input.value.is_zero() && !kept.contains(input.name) &&
        (with_matrices || !theory.traits.at(input.name).in_array))
      parameters.set(input.name, fraction(100'000 + random.below(900'000), 10'000'000));
  }
  return parameters;
}

std::vector<std::string> arrays_of_zeros(const lag::Theory& theory) {
  std::vector<std::string> names;
  for (const auto& [name, array] : theory.arrays) {
    bool is_zero = !array.sizes.empty();
    for (const std::string& element : array.elements) {
      const Parameter& parameter = theory.model.parameters.at(element);
      is_zero = is_zero && parameter.input && parameter.value.is_zero();
    }
    if (is_zero) names.push_back(name);
  }
  return names;
}

/// Those of the rules that are no total derivatives.
std::vector<Vertex> surviving_rules(const Model& model, const std::vector<Vertex>& rules,
                                    Values& values, const CheckOptions& options) {
  std::vector<Vertex> surviving;
  for (const auto& [particles, rule] : merged_rules(rules)) {
    const Mp bound = size_of_terms(rule, values) * power_of_ten(-options.digits);
    if (!(abs(rule_at_random(model, rule, values, options.seed)) <= bound))
      surviving.push_back(rule);
  }
  std::ranges::stable_sort(surviving, {}, [](const Vertex& rule) { return rule.particles.size(); });
  return surviving;
}

CheckResult law_holds(std::string name, std::string subject, const CheckOptions& options) {
  return {std::move(name), std::move(subject), Status::pass, options.digits};
}

/// The change of a mass term of a U(1) gauge field, which a scalar that is not written absorbs.
bool is_stueckelberg_mass(const Model& particles, const std::vector<Vertex>& change) {
  return std::ranges::all_of(change, [&](const Vertex& rule) {
    const auto has_one_momentum = [](const VertexTerm& term) {
      return std::ranges::all_of(term.lorentz,
                                 [](const LorentzTerm& t) { return t.dots.size() == 1; });
    };
    return rule.particles.size() == 2 &&
           particles.particles[rule.particles[0]].spin == Spin::vector &&
           std::ranges::all_of(rule.terms, has_one_momentum);
  });
}

}  // namespace

std::vector<CheckResult> check_hermiticity(const lag::Theory& theory, const CheckOptions& options) {
  const std::vector<Vertex> rules = lag::antihermitian_rules(theory);
  const WorkingPrecision precision(options.digits + guard_digits);
  const Parameters parameters = with_zeros_switched_on(theory, false);
  Values values(parameters);
  std::vector<CheckResult> results;
  std::set<std::string> reported;
  for (const Vertex& rule : surviving_rules(theory.model, rules, values, options)) {
    if (!reported.insert(rule.place).second) continue;
    results.push_back(
        {.name = "hermiticity",
         .subject = rule.place,
         .status = Status::fail,
         .detail = fmt::format("L differs from its conjugate in the terms with {}: an i "
                               "or a `+ h.c.` may be missing",
                               theory.model.names_of(rule.particles))});
  }
  if (results.empty()) results.push_back(law_holds("hermiticity", "all terms", options));
  if (const std::vector<std::string> zero = arrays_of_zeros(theory); !zero.empty()) {
    results.push_back(skipped("hermiticity", "terms with " + joined(zero, ", ") +
                                                 " are not tested while all elements are zero"));
  }
  return results;
}

std::vector<CheckResult> check_gauge_invariance(const lag::Theory& theory, int group,
                                                const CheckOptions& options) {
  lag::GaugeChange change = lag::gauge_change(theory, group);
  const WorkingPrecision precision(options.digits + guard_digits);
  const Parameters parameters = with_zeros_switched_on(theory, true);
  Values values(parameters);
  const std::string name = "invariance under " + theory.groups[group].name.text;
  const bool may_be_massive =
      theory.groups[group].kind == lag::GaugeGroup::Kind::u1 && group != theory.electromagnetism;

  // Terms that change may still be invariant together.
  std::vector<CheckResult> results;
  std::vector<Vertex> of_all;
  for (auto& [place, rules] : change.terms) {
    rules = surviving_rules(change.particles, rules, values, options);
    results.push_back(law_holds(name, to_string(place), options));
    if (!rules.empty() && may_be_massive && is_stueckelberg_mass(change.particles, rules)) {
      results.back().detail = "taken for a Stueckelberg mass";
      rules.clear();
    }
    of_all.insert(of_all.end(), rules.begin(), rules.end());
  }
  const auto total = merged_rules(surviving_rules(change.particles, of_all, values, options));
  for (std::size_t term = 0; term < change.terms.size(); ++term) {
    const std::vector<Vertex>& rules = change.terms[term].rules;
    const auto left = std::ranges::find_if(
        rules, [&](const Vertex& rule) { return total.contains(rule.particles); });
    if (left == rules.end()) {
      if (!rules.empty()) results[term].detail = "invariant only together with other terms";
      continue;
    }
    results[term] = {
        .name = name,
        .subject = results[term].subject,
        .status = Status::fail,
        .detail = fmt::format("a transformation by theta(x) changes it by a term with {}",
                              change.particles.names_of(left->particles))};
  }
  if (!change.left_out.empty()) {
    std::vector<std::string> places;
    for (const lag::Place& place : change.left_out) places.push_back(to_string(place));
    results.push_back(skipped(name,
                              "these terms are written in particles, after the group is "
                              "broken: " +
                                  joined(places, ", ")));
  }
  return results;
}

}  // namespace helicheck
