#include "checks/model/cure.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.h"

namespace helicheck::laws {
namespace {

Number inner_product(const Numbers& a, const Numbers& b) {
  Number sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum += conj(a[i]) * b[i];
  return sum;
}

void subtract_multiple(Numbers& a, const Number& factor, const Numbers& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= factor * b[i];
}

/// Adds to `effect`; false if a sum rule breaks.
bool try_on(const Change& change, const TestedIdentities& tests, int id, Effect& effect) {
  const TestedIdentity& test = tests[id];
  Residuals residuals;
  try {
    const Theory changed = change.apply(test.theory);
    Setup setup = test.evaluation.setup;
    const Residual residual = changed.added_terms().empty()
                                  ? residual_of(changed, test.identity, setup)
                                  : residual_with_added_terms(changed, test.identity, setup);
    residuals = residual.evaluate({});
  } catch (const InputError&) {
    return false;
  }
  SumRuleSet restored = 0;
  for (std::size_t row = 0; row < residuals.size(); ++row) {
    const SumRule rule = test.evaluation.rule(row);
    const Mp length = length_of(residuals[row]);
    if (!is_finite(length)) return false;
    const double now = decimal_exponent(length);
    if (rule.holds()) {
      if (now > std::max(rule.tolerance + 0.5, rule.size + std::log10(change.share_added)))
        return false;
    } else if (now <= std::max(rule.tolerance, rule.residual + std::log10(change.share_left))) {
      restored |= SumRuleSet{1} << row;
      effect.share_left = std::max(effect.share_left, std::pow(10, now - rule.residual));
    }
  }
  if (!test.is_open()) return true;
  if (restored != 0) effect.improved.push_back({id, restored});
  if (restored == test.evaluation.broken_rules()) {
    effect.restored.push_back(id);
  } else {
    ++effect.remaining;
  }
  return true;
}

}  // namespace

Numbers in_tolerances(const Residuals& residuals, const Evaluation& evaluation, SumRuleSet rules) {
  Numbers all;
  for (std::size_t row = 0; row < residuals.size(); ++row) {
    if ((rules >> row & 1) == 0) continue;
    const Mp weight = power_of_ten(-std::lround(evaluation.rule(row).tolerance));
    for (const Number& residual : residuals[row]) all.push_back(residual * weight);
  }
  return all;
}

Numbers misfit_in(const Theory& theory, const TestedIdentity& test, SumRuleSet rules) {
  const Residual residual = residual_of(theory, test.identity, test.evaluation.setup);
  return in_tolerances(residual.evaluate({}), test.evaluation, rules);
}

Numbers difference(Numbers a, const Numbers& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b.at(i);
  return a;
}

Numbers least_squares(std::vector<Numbers> slopes, Numbers& residual) {
  const std::size_t count = slopes.size();
  Numbers solution(count);
  // Each orthogonalised slope as a combination of the given ones.
  std::vector<Numbers> origins(count, Numbers(count));
  std::vector<Mp> lengths(count);
  for (std::size_t j = 0; j < count; ++j) {
    origins[j][j] = 1;
    lengths[j] = length_of(slopes[j]);
  }
  for (std::size_t j = 0; j < count; ++j) {
    const Mp length = length_of(slopes[j]);
    if (!(length > 1 && length > 1e-10 * lengths[j])) continue;
    for (std::size_t later = j + 1; later < count; ++later) {
      const Number share = inner_product(slopes[j], slopes[later]) / Mp(length * length);
      subtract_multiple(slopes[later], share, slopes[j]);
      subtract_multiple(origins[later], share, origins[j]);
    }
    const Number share = inner_product(slopes[j], residual) / Mp(length * length);
    subtract_multiple(residual, share, slopes[j]);
    subtract_multiple(solution, share, origins[j]);
  }
  return solution;
}

int Effect::processes(const TestedIdentities& tests) const {
  std::set<Legs> legs;
  for (const Improvement& entry : improved) legs.insert(tests[entry.test].identity.legs);
  return static_cast<int>(legs.size());
}

void Effect::put(Packet& packet) const {
  packet.put(improved).put(restored).put(remaining).put(share_left);
}

void Effect::get(PacketReader& reader) {
  reader.get(improved).get(restored).get(remaining).get(share_left);
}

std::optional<Effect> effect_of(const Change& change, const TestedIdentities& tests,
                                const TestIds& failing, const TestIds& passing) {
  constexpr std::size_t most_tried = 24;
  Effect effect;
  for (std::size_t i = 0; i < std::min(passing.size(), most_tried); ++i) {
    if (!try_on(change, tests, passing[i], effect)) return std::nullopt;
  }
  for (std::size_t i = 0; i < failing.size(); ++i) {
    if (i < most_tried || (effect.remaining > 0 && i < 2 * most_tried)) {
      if (!try_on(change, tests, failing[i], effect)) return std::nullopt;
    } else if (effect.remaining == 0) {
      effect.improved.push_back({failing[i], tests[failing[i]].evaluation.broken_rules()});
      effect.restored.push_back(failing[i]);
    } else {
      ++effect.remaining;
    }
  }
  return effect;
}

Affected::Affected(TestIds ids, const TestedIdentities& tests) {
  for (const int id : ids) {
    if (tests[id].is_open()) {
      failing.push_back(id);
    } else if (tests[id].is_done() && tests[id].evaluation.broken_rules() == 0) {
      passing.push_back(id);
    }
  }
  sort_in_turns(failing, tests);
  sort_in_turns(passing, tests);
}

}  // namespace helicheck::laws
