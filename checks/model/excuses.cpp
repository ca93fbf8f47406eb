#include "checks/model/excuses.h"

#include <algorithm>
#include <span>

#include "base/text.h"
#include "checks/compare.h"

namespace helicheck::laws {
namespace {

/// Other values for the inputs that were switched on, at which the law holds and keeps its terms.
InputValues related_values(TestedIdentity test, const InputValues& switched_on) {
  std::vector<InputId> inputs = test.inputs();
  std::erase_if(inputs, [&](InputId id) { return !switched_on.contains(id); });
  // More conditions than inputs, or they could be met by chance.
  test.evaluation.setup.draws = static_cast<int>(std::min<std::size_t>(inputs.size() + 1, 12));
  InputValues values =
      solve_conditions({{&test, test.evaluation.broken_rules()}}, inputs).value_or(InputValues());
  const Fit fit = inputs.size() > 1 ? Fit::joint : Fit::single;
  if (switches_off(test.theory, values, fit, test.terms())) return {};
  std::erase_if(values, [&](const auto& entry) {
    return entry.second == test.theory.input_value(entry.first);
  });
  return values;
}

}  // namespace

void excuse_neglected_masses(Examination& examination) {
  const RuleTable& table = examination.given.table();
  const Model& model = table.model();
  for (TestedIdentity& test : examination.tests) {
    if (test.identity.law != Law::stated_width || !test.failed()) continue;
    const StatedWidth& stated = model.stated_widths[test.identity.width];
    const std::vector<InputId> in_formula = table.inputs_of(stated.formula);
    const SumRule& rule = test.evaluation.rules[0];
    for (const int product : stated.products) {
      const double ratio =
          decimal_exponent(test.theory.mass(product) / test.theory.mass(stated.parent));
      if (ratio < -2 && rule.residual < rule.size + 2 * ratio + 1 &&
          !std::ranges::includes(in_formula, table.inputs_of(model.particles[product].mass)))
        test.excuse = "decays.py neglects the mass of a light product, and agrees but for that";
    }
  }
}

Retest excuse_kinetic_mixing(Examination& examination, std::size_t first) {
  const Theory& given = examination.given;
  const Model& model = given.model();
  const auto is_mixing = [&](TermId id) {
    const std::vector<int>& legs = given.vertex_of(id).particles;
    const auto is_gluon = [](const Particle& p) { return is_massless_vector(p) && p.colour == 8; };
    return given.term(id).dimension == 4 && !given.is_on(id) &&
           count_legs(model, legs, is_massive_vector) == 1 &&
           count_legs(model, legs, is_gluon) + 1 == std::ssize(legs);
  };
  Retest unmixed;
  for (TestedIdentity& test : std::span(examination.tests).subspan(first)) {
    if (!test.failed() || test.identity.is_of_vertex()) continue;
    for (const TermId id : test.terms()) {
      for (const InputId input : given.term(id).inputs) {
        if (!is_mixing(id) || !examination.switched_on.contains(input)) continue;
        unmixed.inputs[input] = given.input_value(input);
        test.excuse = given.table().input(input).name +
                      " mixes kinetic terms, which a UFO cannot hold: where it is not zero, "
                      "amplitudes depend on the gauge";
      }
    }
    if (!test.excuse.empty()) unmixed.identities.push_back(test.identity);
  }
  return unmixed;
}

void excuse_tied_inputs(Examination& examination, std::size_t first, Tasks& tasks) {
  TestedIdentities& tests = examination.tests;
  constexpr std::size_t batch = 4;
  const std::string excuse = "it needs a relation between the inputs that were switched on";
  TestIds small;
  TestIds large;
  for (int id = static_cast<int>(first); id < std::ssize(tests); ++id) {
    if (tests[id].is_fault()) (tests[id].identity.process.legs() > 4 ? large : small).push_back(id);
  }
  sort_in_turns(small, tests);
  InputValues tied;
  // Once a batch has no excuse, the model is faulty.
  for (std::size_t done = 0, excused = 1; done < small.size() && excused > 0; done += batch) {
    const auto answers =
        tasks.run(std::min(batch, small.size() - done), [&](std::size_t index, Packet& packet) {
          put_inputs(packet, related_values(tests[small[done + index]], examination.switched_on));
        });
    excused = 0;
    for (std::size_t index = 0; index < answers.size(); ++index) {
      if (answers[index]) {
        PacketReader reader(*answers[index]);
        const InputValues values = get_inputs(reader);
        if (values.empty()) continue;
        tied = merged(tied, values);
      }
      tests[small[done + index]].excuse = answers[index] ? excuse : out_of_time;
      ++excused;
    }
  }
  // A large process gives a single number, which some choice of the inputs always takes to zero.
  for (const int id : large) {
    if (tasks.cut_short() || tests[id].depends_on(tied))
      tests[id].excuse = tasks.cut_short() ? out_of_time : excuse;
  }
  constexpr std::size_t most_named = 6;
  std::vector<std::string> names;
  for (const auto& [input, value] : tied) {
    if (names.size() < most_named) names.push_back(examination.given.table().input(input).name);
  }
  for (TestedIdentity& test : std::span(tests).subspan(first)) {
    if (test.excuse == excuse)
      test.excuse += ", with other values for " + joined(names, ", ") +
                     (tied.size() > most_named ? " and more" : "");
  }
}

}  // namespace helicheck::laws
