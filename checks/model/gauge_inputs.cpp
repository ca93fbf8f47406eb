#include "checks/model/gauge_inputs.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace helicheck::laws {
namespace {

constexpr int z_boson = 23;
constexpr int w_boson = 24;

TestIds growth_of_weak_bosons(const TestedIdentities& tests) {
  const auto is_weak_boson = [](const Particle& p) {
    return is_massive_vector(p) && (p.pdg == z_boson || std::abs(p.pdg) == w_boson);
  };
  TestIds failing;
  for (int id = 0; id < std::ssize(tests); ++id) {
    const Identity& identity = tests[id].identity;
    if (tests[id].failed() && identity.law == Law::growth &&
        count_legs(tests[id].theory.model(), identity.legs, is_weak_boson) ==
            identity.process.legs())
      failing.push_back(id);
  }
  return failing;
}

/// Those of the W first: of the inputs in one relation, its mass is the one that is usually
/// derived.
std::vector<InputId> inputs_of_weak_masses(const RuleTable& table) {
  std::vector<InputId> inputs;
  for (const int code : {w_boson, z_boson}) {
    const std::optional<int> boson = table.model().find_pdg(code);
    for (const InputId id : table.inputs_of(boson ? table.model().particles[*boson].mass : 0)) {
      if (table.is_free(id) && std::ranges::count(inputs, id) == 0) inputs.push_back(id);
    }
  }
  return inputs;
}

/// For a model in which each of the two masses is an input beside the couplings.
std::optional<InputCure> cure_by_both_masses(const TestedIdentities& tests, const TestIds& failing,
                                             const std::vector<InputId>& masses) {
  std::vector<Condition> conditions;
  for (const int id : failing) conditions.push_back({&tests[id], ~SumRuleSet{0}});
  const std::optional<InputValues> values = solve_conditions(conditions, masses);
  if (!values) return std::nullopt;
  std::vector<double> shifts;
  for (const InputId id : masses) {
    const Rational& given = tests[failing[0]].theory.input_value(id);
    if (given == 0 || 20 * abs(values->at(id) - given) > abs(given)) return std::nullopt;
    shifts.push_back(Rational(values->at(id) / given - 1).get_d());
  }
  // One factor on both masses does the same as one on the couplings of the Higgs boson, which a
  // model may have on purpose.
  if (std::abs(shifts[0] - shifts[1]) < 0.01 * std::abs(shifts[0])) return std::nullopt;
  return InputCure{.input = masses[0],
                   .value = values->at(masses[0]),
                   .effect = {.restored = failing},
                   .together_with = {{masses[1], values->at(masses[1])}}};
}

}  // namespace

std::optional<InputCure> contradiction_in_gauge_inputs(const TestedIdentities& tests,
                                                       Tasks& tasks) {
  const TestIds failing = growth_of_weak_bosons(tests);
  if (failing.empty()) return std::nullopt;
  const Theory& theory = tests[failing[0]].theory;
  const std::vector<InputId> inputs = inputs_of_weak_masses(theory.table());
  for (const InputCure& cure : input_cures(tests, failing[0], inputs, tasks)) {
    const Rational& given = theory.input_value(cure.input);
    const auto is_restored = [&](int id) {
      return std::ranges::count(cure.effect.restored, id) > 0;
    };
    if (!cure.switches_off && 2 * abs(cure.value - given) <= abs(given) &&
        std::ranges::all_of(failing, is_restored))
      return cure;
  }
  if (inputs.size() != 2) return std::nullopt;
  return cure_by_both_masses(tests, failing, inputs);
}

}  // namespace helicheck::laws
