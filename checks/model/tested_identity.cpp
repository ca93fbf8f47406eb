#include "checks/model/tested_identity.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "base/error.h"
#include "checks/compare.h"

namespace helicheck::laws {
namespace {

/// Width formulas are often written with the digits of a double.
constexpr int width_digits = 12;

int digits_demanded(Law law, const CheckOptions& options) {
  if (law == Law::stated_width) return std::min(options.digits, width_digits);
  return law >= Law::growth ? std::min(options.digits, growth_decades - 5) : options.digits;
}

/// Whether the size is only what rounding left of a zero.
bool is_noise(const Mp& size, const Theory& theory, const Identity& identity, const Setup& setup) {
  const Theory finer = theory.with_digits(theory.digits() + guard_digits);
  return residual_of(finer, identity, setup).size() < size * power_of_ten(-guard_digits / 2);
}

void allow_for_rounding(Evaluation& result, const Residuals& residuals, const Theory& theory,
                        const Identity& identity) {
  constexpr int most_draws = 6;
  const SumRuleSet broken = result.broken_rules();
  for (int draw = 0; draw < most_draws; ++draw) {
    const Theory moved = theory.with_last_digits_moved(draw);
    Residuals response = residual_of(moved, identity, result.setup).evaluate({});
    // One draw may miss by chance, but not by a factor of a hundred or, the first, a million.
    bool is_near = false;
    for (std::size_t row = 0; row < residuals.size(); ++row) {
      SumRule& rule = result.rules[row];
      for (std::size_t i = 0; i < response[row].size(); ++i)
        response[row][i] -= residuals[row].at(i);
      rule.tolerance = std::max(rule.tolerance, 1 + decimal_exponent(length_of(response[row])));
      is_near = is_near || (!rule.holds() && rule.residual < rule.tolerance + (draw == 0 ? 3 : 2));
    }
    if (!is_near) break;
  }
  result.is_within_rounding = result.broken_rules() != broken;
}

Evaluation evaluated_with(const Setup& setup, const Theory& theory, const Identity& identity,
                          const CheckOptions& options) {
  Evaluation result{.state = Evaluation::State::vacuous, .setup = setup};
  const Residual residual = residual_of(theory, identity, result.setup);
  result.setup.terms = residual.terms;
  const Mp size = residual.size();
  if (size == 0) return result;
  if (!is_finite(size)) throw Unsupported("the amplitude is not finite");
  if (residual.highest_power) {
    result.setup.highest_power = residual.highest_power(size);
    if (result.setup.highest_power <= setup.allowed_power) return result;
  }
  const Residuals residuals = residual.evaluate({});
  const double scale = decimal_exponent(size);
  for (const Numbers& row : residuals) {
    result.rules.push_back(
        {decimal_exponent(length_of(row)), scale, scale - digits_demanded(identity.law, options)});
  }
  if (result.broken_rules() != 0) allow_for_rounding(result, residuals, theory, identity);
  // Noise cancels in no digit.
  const bool cancels = std::ranges::all_of(
      result.rules, [](const SumRule& rule) { return rule.residual < rule.size - 3; });
  if (!cancels && is_noise(size, theory, identity, result.setup)) {
    result.rules.clear();
    return result;
  }
  result.state = Evaluation::State::done;
  return result;
}

Evaluation evaluated_if(const std::function<bool(const std::vector<TermId>&)>& matters,
                        const Theory& theory, const Identity& identity,
                        const CheckOptions& options) {
  const WorkingPrecision precision(theory.digits());
  std::optional<Setup> setup = setup_of(theory, identity, options.seed);
  if (!setup || (matters && !matters(setup->terms))) return {.state = Evaluation::State::vacuous};
  try {
    const Evaluation result = evaluated_with(*setup, theory, identity, options);
    if (result.broken_rules() == 0) return result;
    if (identity.is_of_vertex()) {
      // One number would be met by a factor on any term.
      setup->draws = 3;
      return evaluated_with(*setup, theory, identity, options);
    }
    if (identity.law != Law::ward && identity.law != Law::spin_two) return result;
    // The coupling orders of a model need not count its operators: then only the sum is invariant.
    const auto is_effective = [&](TermId id) { return theory.term(id).order != Order::leading; };
    setup->all_orders = true;
    setup->terms = terms_of(theory, identity, true);
    if (std::ranges::none_of(setup->terms, is_effective)) return result;
    const Evaluation whole = evaluated_with(*setup, theory, identity, options);
    return whole.state == Evaluation::State::done && whole.broken_rules() == 0 &&
                   !whole.is_within_rounding
               ? whole
               : result;
  } catch (const InputError& error) {
    return {.state = Evaluation::State::unsupported, .setup = *setup, .reason = error.what()};
  }
}

}  // namespace

SumRuleSet Evaluation::broken_rules() const {
  SumRuleSet broken = 0;
  for (std::size_t row = 0; row < rules.size(); ++row)
    broken |= rules[row].holds() ? 0 : SumRuleSet{1} << row;
  return broken;
}

SumRule Evaluation::rule(std::size_t row) const {
  if (row < rules.size()) return rules[row];
  return {.residual = rules.back().tolerance,
          .size = rules.back().size,
          .tolerance = rules.back().tolerance};
}

bool TestedIdentity::has_rule_that_holds() const {
  return std::ranges::any_of(evaluation.rules, &SumRule::holds);
}

int TestedIdentity::broken_power() const {
  return evaluation.setup.allowed_power +
         static_cast<int>(std::bit_width(evaluation.broken_rules()));
}

std::vector<InputId> TestedIdentity::inputs() const {
  std::set<InputId> ids;
  std::set<int> particles;
  for (const TermId id : terms()) {
    ids.insert(theory.term(id).inputs.begin(), theory.term(id).inputs.end());
    particles.insert(theory.vertex_of(id).particles.begin(), theory.vertex_of(id).particles.end());
  }
  for (const int particle : identity.is_of_vertex() ? std::set<int>() : particles) {
    for (const InputId id : theory.table().inputs_of(theory.model().particles[particle].mass))
      ids.insert(id);
  }
  return {ids.begin(), ids.end()};
}

bool TestedIdentity::depends_on(const InputValues& values) const {
  return std::ranges::any_of(inputs(), [&](InputId id) { return values.contains(id); });
}

Evaluation evaluate_identity(const Theory& theory, const Identity& identity,
                             const CheckOptions& options) {
  return evaluated_if({}, theory, identity, options);
}

void evaluate_identities(TestedIdentities& tests, const TestIds& chosen, Tasks& tasks,
                         const std::function<bool(const std::vector<TermId>&)>& matters) {
  const auto answers = tasks.run(chosen.size(), [&](std::size_t index, Packet& packet) {
    const TestedIdentity& test = tests[chosen[index]];
    const Evaluation e = evaluated_if(matters, test.theory, test.identity, tasks.options());
    packet.put(e.state).put(e.rules).put(e.is_within_rounding).put(e.reason);
    packet.put(e.setup.terms).put(e.setup.octave).put(e.setup.allowed_power);
    packet.put(e.setup.highest_power).put(e.setup.all_orders).put(e.setup.seed).put(e.setup.draws);
  });
  for (std::size_t index = 0; index < chosen.size(); ++index) {
    Evaluation& e = tests[chosen[index]].evaluation = {};
    if (!answers[index]) continue;
    PacketReader reader(*answers[index]);
    reader.get(e.state).get(e.rules).get(e.is_within_rounding).get(e.reason);
    reader.get(e.setup.terms).get(e.setup.octave).get(e.setup.allowed_power);
    reader.get(e.setup.highest_power).get(e.setup.all_orders).get(e.setup.seed).get(e.setup.draws);
  }
}

std::vector<TestIds> tests_by_term(const TestedIdentities& tests, std::size_t terms) {
  std::vector<TestIds> users(terms);
  for (int id = 0; id < std::ssize(tests); ++id) {
    if (!tests[id].is_done()) continue;
    for (const TermId term : tests[id].terms()) users[term].push_back(id);
  }
  return users;
}

void sort_in_turns(TestIds& ids, const TestedIdentities& tests) {
  std::ranges::sort(ids, {}, [&](int id) { return std::pair(tests[id].terms().size(), id); });
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::map<std::tuple<Law, Order, int>, int> taken;
  std::vector<std::tuple<int, int, bool, int>> keys;
  for (const int id : ids) {
    const Identity& identity = tests[id].identity;
    const int legs = identity.process.legs();
    // Large processes are dear, so they get every third turn only.
    const int turn = taken[{identity.law, identity.order, legs}]++ * (legs > 4 ? 3 : 1);
    keys.emplace_back(turn, legs, !identity.may_fail_on_purpose(), id);
  }
  std::ranges::sort(keys);
  std::ranges::transform(keys, ids.begin(), [](const auto& key) { return std::get<3>(key); });
}

}  // namespace helicheck::laws
