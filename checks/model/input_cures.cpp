#include "checks/model/input_cures.h"

#include <algorithm>
#include <set>

#include "base/error.h"

namespace helicheck::laws {
namespace {

/// An input is real, so real and imaginary parts are separate conditions on it. The tests are at
/// the same inputs.
Numbers real_misfit(const std::vector<Condition>& conditions, const InputValues& values) {
  const Theory changed = conditions[0].test->theory.with_inputs(values);
  Numbers parts;
  for (const auto [test, rules] : conditions) {
    for (const Number& z : misfit_in(changed, *test, rules))
      parts.insert(parts.end(), {z.re, z.im});
  }
  return parts;
}

/// A root that is a short decimal but for the errors of the search is that decimal.
Rational tidied(const Rational& value, const Rational& start) {
  const Mp number = to_mp(value);
  if (abs(number) < 1e-14 * abs(to_mp(start))) return 0;
  const Rational brief = rounded_to_digits(number, 13);
  return abs(number - to_mp(brief)) < 1e-17 * abs(number) ? brief : value;
}

std::optional<InputValues> newton(const std::vector<Condition>& conditions,
                                  const std::vector<InputId>& inputs) {
  constexpr int most_steps = 14;
  const TestedIdentity& test = *conditions[0].test;
  const Mp nudge = 1e-14;
  InputValues values;
  for (const InputId id : inputs) values[id] = test.theory.input_value(id);
  const auto unit = [&](InputId id) {
    const Rational& start = test.theory.input_value(id);
    return start == 0 ? Mp(1) : abs(to_mp(start));
  };
  Mp previous = 0;
  for (int steps = 0; steps < most_steps; ++steps) {
    Numbers misfit = real_misfit(conditions, values);
    const Mp length = length_of(misfit);
    if (!is_finite(length)) break;
    std::vector<Numbers> slopes;
    for (const InputId id : inputs) {
      InputValues nudged = values;
      nudged[id] += to_rational(nudge * unit(id));
      for (Number& slope : slopes.emplace_back(difference(real_misfit(conditions, nudged), misfit)))
        slope = slope / nudge;
    }
    const Numbers step = least_squares(slopes, misfit);
    const bool is_stuck = length_of(misfit) > 0.7 * length;
    if (length <= 2 && (is_stuck || length_of(step) < 1e-22)) {
      for (auto& [id, value] : values) value = tidied(value, test.theory.input_value(id));
      return values;
    }
    // A step of one unit is what takes away an amplitude that is proportional to the input.
    if (is_stuck || length_of(step) > 1e6) break;
    // Slow progress means no root, or a multiple one, which is that at zero.
    if (steps > 5 && length > 0.2 * previous && length > 2) break;
    previous = length;
    for (std::size_t i = 0; i < inputs.size(); ++i)
      values[inputs[i]] = to_rational(to_mp(values[inputs[i]]) + step[i].re * unit(inputs[i]));
  }
  return std::nullopt;
}

/// Many tests share their inputs, so the last result is kept.
Change change_of_inputs(const InputValues& values) {
  return {
      [values, last = std::optional<std::pair<Theory, Theory>>()](const Theory& theory) mutable {
        if (!last || !last->first.shares_inputs_with(theory))
          last.emplace(theory, theory.with_inputs(values));
        return last->second;
      }};
}

/// Only the front of a list is tried, so it should show each term under each law.
void put_new_terms_first(TestIds& ids, const TestedIdentities& tests,
                         const std::vector<bool>& matters) {
  std::set<std::tuple<TermId, Law, int>> seen;
  std::set<int> front;
  for (const int id : ids) {
    const Identity& identity = tests[id].identity;
    for (const TermId term : tests[id].terms()) {
      if (matters[term] && identity.may_fail_on_purpose() &&
          seen.emplace(term, identity.law, identity.process.legs()).second)
        front.insert(id);
    }
  }
  // The other laws seldom depend on the values of the inputs, and get one test each.
  std::set<Law> laws;
  for (const int id : ids) {
    if (laws.insert(tests[id].identity.law).second) front.insert(id);
  }
  std::ranges::stable_partition(ids, [&](int id) { return front.contains(id); });
}

/// The tests of the same kind of inputs as `stage` that depend on `input`.
Affected tests_with_input(const TestedIdentities& tests, Stage stage, InputId input) {
  const auto kind = [](Stage of) { return of == Stage::mended ? Stage::given : of; };
  const RuleTable& table = tests.front().theory.table();
  std::vector<bool> depends(table.terms().size());
  for (const TermId id : table.terms_with(input)) depends[id] = true;
  std::vector<bool> changes_mass;
  for (const Particle& particle : table.model().particles)
    changes_mass.push_back(std::ranges::binary_search(table.inputs_of(particle.mass), input));
  for (TermId id = 0; id < std::ssize(depends) && table.enters_a_mass(input); ++id) {
    for (const int leg : table.model().vertices[table.terms()[id].vertex].particles)
      depends[id] = depends[id] || changes_mass[leg];
  }
  TestIds ids;
  for (int id = 0; id < std::ssize(tests); ++id) {
    // Width formulas follow the inputs, or fail for reasons of their own.
    if (kind(tests[id].stage) == kind(stage) && tests[id].identity.law != Law::stated_width &&
        std::ranges::any_of(tests[id].terms(), [&](TermId term) { return depends[term]; }))
      ids.push_back(id);
  }
  Affected affected(ids, tests);
  put_new_terms_first(affected.passing, tests, depends);
  return affected;
}

/// The root that Newton's method finds, and zero, where it is slow to find a double root.
std::vector<Rational> values_to_try(const TestedIdentity& test, SumRuleSet rules, InputId input) {
  std::vector<Rational> values;
  if (const auto root = solve_conditions({{&test, rules}}, {input}))
    values.push_back(root->at(input));
  if (values != std::vector<Rational>{0} && test.theory.input_value(input) != 0)
    values.emplace_back(0);
  // Near a multiple root at zero, the search stops as soon as it is within the tolerance.
  if (values.size() == 2 && 20 * abs(values[0]) < abs(test.theory.input_value(input)))
    std::swap(values[0], values[1]);
  return values;
}

bool restores(const Change& change, const TestedIdentities& tests, Effect::Improvement wanted) {
  const std::optional<Effect> effect = effect_of(change, tests, {wanted.test}, {});
  return effect && !effect->improved.empty() && (wanted.rules & ~effect->improved[0].rules) == 0;
}

/// One input can meet any one condition, and the processes of five legs repeat one. A relation
/// that it misses would account for a fair share of the failures that it enters.
bool is_by_chance(const Effect& effect, const TestedIdentities& tests) {
  const auto is_large = [&](const auto& entry) {
    return tests[entry.test].identity.process.legs() > 4;
  };
  return effect.remaining > 0 &&
         (effect.processes(tests) < 2 || effect.remaining > 4 * std::ssize(effect.improved) ||
          std::ranges::all_of(effect.improved, is_large));
}

std::optional<InputCure> cure_by(InputId input, const TestedIdentities& tests, int seed) {
  const TestedIdentity& test = tests[seed];
  const SumRuleSet rules = test.evaluation.broken_rules();
  const RuleTable& table = test.theory.table();
  for (const Rational& value : values_to_try(test, rules, input)) {
    const Rational& given = test.theory.input_value(input);
    // A mass that is far from the given one makes another model of it.
    if (table.enters_a_mass(input) && given != 0 && value != 0 &&
        (2 * value / given < 1 || value / given > 2))
      continue;
    const InputValues values{{input, value}};
    const Change change = change_of_inputs(values);
    if (!restores(change, tests, {seed, rules})) continue;
    const Affected affected = tests_with_input(tests, test.stage, input);
    // A sample of many failures tells early.
    constexpr std::ptrdiff_t sample = 10;
    if (std::ssize(affected.failing) > 3 * sample) {
      const auto early = effect_of(
          change, tests, {affected.failing.begin(), affected.failing.begin() + sample}, {});
      if (!early || early->improved.size() < 2) continue;
    }
    const auto effect = effect_of(change, tests, affected.failing, affected.passing);
    if (!effect || is_by_chance(*effect, tests)) continue;
    const bool is_off = (value == 0 && table.enters_a_mass(input)) ||
                        switches_off(test.theory, values, Fit::single, table.terms_with(input));
    return InputCure{input, value, is_off, *effect};
  }
  return std::nullopt;
}

}  // namespace

std::optional<InputValues> solve_conditions(const std::vector<Condition>& conditions,
                                            const std::vector<InputId>& inputs) {
  try {
    return newton(conditions, inputs);
  } catch (const InputError&) {
    return std::nullopt;  // a value at which a formula has none
  }
}

bool switches_off(const Theory& theory, const InputValues& values, Fit fit,
                  const std::vector<TermId>& terms) {
  const Theory changed = theory.with_inputs(values);
  const double least = fit == Fit::joint ? 1e-3 : 1e-7;
  try {
    return std::ranges::any_of(terms, [&](TermId id) {
      return !(abs(changed.coupling(id)) >= least * abs(theory.coupling(id)));
    });
  } catch (const InputError&) {
    return true;
  }
}

std::vector<InputId> likely_inputs(const TestedIdentity& test) {
  constexpr std::size_t most_inputs = 32;
  const RuleTable& table = test.theory.table();
  std::vector<InputId> inputs = test.inputs();
  std::erase_if(inputs, [&](InputId id) {
    return !table.is_free(id) || test.theory.is_in_unitary_matrix(id);
  });
  std::ranges::stable_sort(inputs, {}, [&](InputId id) { return table.terms_with(id).size(); });
  inputs.resize(std::min(inputs.size(), most_inputs));
  std::ranges::stable_partition(inputs, [&](InputId id) { return !table.enters_a_mass(id); });
  return inputs;
}

std::vector<InputCure> input_cures(const TestedIdentities& tests, int seed,
                                   const std::vector<InputId>& inputs, Tasks& tasks) {
  const auto answers = tasks.run(inputs.size(), [&](std::size_t index, Packet& packet) {
    const std::optional<InputCure> cure = cure_by(inputs[index], tests, seed);
    if (!cure) return;
    put_inputs(packet, {{cure->input, cure->value}});
    cure->effect.put(packet.put(cure->switches_off));
  });
  std::vector<InputCure> cures;
  for (const auto& answer : answers) {
    if (!answer || answer->empty()) continue;
    PacketReader reader(*answer);
    const auto [input, value] = *get_inputs(reader).begin();
    InputCure& cure = cures.emplace_back(InputCure{input, value});
    cure.effect.get(reader.get(cure.switches_off));
  }
  const RuleTable& table = tests[seed].theory.table();
  std::ranges::stable_sort(cures, {}, [&](const InputCure& cure) {
    return std::pair(cure.switches_off, table.enters_a_mass(cure.input));
  });
  return cures;
}

bool an_input_does_the_same(const TestedIdentities& tests, const Effect& effect,
                            const std::vector<TermId>& kept, const InputValues& switched_on) {
  constexpr std::size_t most_compared = 12;
  std::vector<Effect::Improvement> wanted = effect.improved;
  const auto stage_of = [&](const Effect::Improvement& entry) { return tests[entry.test].stage; };
  const Stage stage = stage_of(*std::ranges::min_element(wanted, {}, stage_of));
  std::erase_if(
      wanted, [&](const auto& entry) { return stage_of(entry) > std::max(stage, Stage::mended); });
  wanted.resize(std::min(wanted.size(), most_compared));
  const TestedIdentity& first = tests[wanted[0].test];
  const auto does_the_same = [&](const InputValues& values, Fit fit) {
    const Change change = change_of_inputs(values);
    return std::ranges::all_of(wanted,
                               [&](const auto& one) { return restores(change, tests, one); }) &&
           !switches_off(first.theory, values, fit, kept);
  };
  const RuleTable& table = first.theory.table();
  for (const InputId input : likely_inputs(first)) {
    for (const Rational& value : values_to_try(first, wanted[0].rules, input)) {
      if ((value == 0 && table.enters_a_mass(input)) ||
          !does_the_same({{input, value}}, Fit::single))
        continue;
      if (effect_of(change_of_inputs({{input, value}}), tests, {},
                    tests_with_input(tests, stage, input).passing))
        return true;
    }
  }
  if (stage != Stage::generic) return false;
  // The values that were switched on may break several relations at once.
  constexpr std::size_t most_solved = 3;
  std::vector<Condition> conditions;
  std::set<InputId> chosen;
  for (const auto [id, rules] : wanted) {
    if (conditions.size() == most_solved || !tests[id].theory.shares_inputs_with(first.theory))
      continue;
    conditions.push_back({&tests[id], rules});
    for (const InputId input : tests[id].inputs()) {
      if (switched_on.contains(input) && !first.theory.is_in_unitary_matrix(input))
        chosen.insert(input);
    }
  }
  const auto values = solve_conditions(conditions, {chosen.begin(), chosen.end()});
  return values && does_the_same(*values, chosen.size() > 1 ? Fit::joint : Fit::single);
}

}  // namespace helicheck::laws
