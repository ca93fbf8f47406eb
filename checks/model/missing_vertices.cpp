#include "checks/model/missing_vertices.h"

#include <algorithm>

#include "base/error.h"
#include "checks/model/vertex_ansatz.h"

namespace helicheck::laws {
namespace {

/// A vertex and its conjugate, at one order.
using Gap = std::pair<Legs, Order>;

bool has_rule(const Theory& theory, const Legs& legs) {
  return std::ranges::any_of(theory.table().terms_of(legs),
                             [&](TermId id) { return theory.is_on(id); });
}

void add_reductions(const Theory& theory, const Legs& legs, bool goldstones, std::set<Legs>& all) {
  if (!all.insert(legs).second || legs.size() == 3) return;
  for (std::size_t a = 0; a < legs.size(); ++a) {
    for (std::size_t b = a + 1; b < legs.size(); ++b) {
      for (const auto [rule, open] : theory.table().completions({legs[a], legs[b]})) {
        const Particle& line = theory.model().particles[open];
        if (is_gravitational(line) || (line.is_goldstone && !goldstones) ||
            !has_rule(theory, theory.table().rules()[rule].legs))
          continue;
        add_reductions(
            theory,
            with_legs(without_leg(without_leg(legs, legs[a]), legs[b]), {line.antiparticle}),
            goldstones, all);
      }
    }
  }
}

/// The sets of legs that a vertex could have in the diagrams of the test.
std::set<Legs> possible_vertices(const TestedIdentity& test) {
  const Identity& identity = test.identity;
  if (identity.is_of_vertex()) return {};
  const Theory& theory = test.theory;
  const bool goldstones = identity.law == Law::goldstone || identity.law == Law::gauge_equality;
  const LegSet replaced = goldstones ? identity.replaced : 0;
  std::set<Legs> all;
  for (const auto& legs : legs_with_goldstones(theory.model(), identity.process, replaced))
    add_reductions(theory, sorted(legs), goldstones, all);
  return all;
}

/// The canonical() legs of the possible vertices that all failures at linear order share.
std::set<Legs> in_all_linear_failures(const TestedIdentities& tests) {
  std::optional<std::set<Legs>> common;
  for (const TestedIdentity& test : tests) {
    if (!test.is_open() || test.identity.order != Order::linear) continue;
    std::set<Legs> both;
    for (const Legs& legs : possible_vertices(test)) {
      const Legs lesser = canonical(test.theory.model(), legs);
      if (!common || common->contains(lesser)) both.insert(lesser);
    }
    common = std::move(both);
  }
  return common.value_or(std::set<Legs>());
}

/// A Ward identity takes both orders. Its gap is of the order of the vertices around it.
Order order_of_gap(const TestedIdentity& test) {
  if (test.identity.may_fail_on_purpose()) return test.identity.order;
  const auto is_linear = [&](TermId id) { return test.theory.term(id).order == Order::linear; };
  return test.identity.process.legs() > 4 && std::ranges::any_of(test.terms(), is_linear)
             ? Order::linear
             : Order::leading;
}

std::map<Gap, TestIds> tests_by_gap(const TestedIdentities& tests) {
  const std::set<Legs> incomplete = in_all_linear_failures(tests);
  std::map<Gap, TestIds> users;
  for (int id = 0; id < std::ssize(tests); ++id) {
    const TestedIdentity& test = tests[id];
    if (!test.is_done() || test.identity.law == Law::stated_width) continue;
    for (const Legs& legs : possible_vertices(test)) {
      const Legs lesser = canonical(test.theory.model(), legs);
      if (!has_rule(test.theory, legs)) {
        const bool has_conjugate = has_rule(test.theory, conjugate(test.theory.model(), legs));
        users[{has_conjugate ? legs : lesser, order_of_gap(test)}].push_back(id);
      } else if (test.identity.order == Order::linear && incomplete.contains(lesser) &&
                 std::ranges::any_of(test.terms(), [&](TermId term) {
                   return test.theory.term(term).order == Order::linear;
                 })) {
        users[{lesser, Order::linear}].push_back(id);
      }
    }
  }
  return users;
}

std::vector<Vertex> ansatz_for(const Theory& theory, const Gap& gap) {
  std::vector<Vertex> ansatz = vertex_ansatz(theory, gap.first, gap.second);
  const Legs other = conjugate(theory.model(), gap.first);
  if (other != gap.first && has_rule(theory, other) == has_rule(theory, gap.first))
    std::ranges::move(vertex_ansatz(theory, other, gap.second), std::back_inserter(ansatz));
  return ansatz;
}

/// The equations for the coefficients of an ansatz, from the tests in which it is linear.
class RuleFit {
 public:
  RuleFit(std::vector<Vertex> ansatz, Order order)
      : ansatz_(std::move(ansatz)), order_(order), slopes_(ansatz_.size()) {}

  /// Keeps the equations of these sum rules if they can be met together with the earlier ones.
  bool add(const TestedIdentity& test, SumRuleSet rules) {
    const Theory theory = test.theory.with_vertices(ansatz_, order_);
    const TermId first = theory.added_terms().front();
    Setup setup = test.evaluation.setup;
    const Residual residual = residual_with_added_terms(theory, test.identity, setup);
    const auto with = [&](const std::function<Mp(TermId)>& coefficient) {
      const auto factors = [&](TermId id) { return id < first ? Mp(1) : coefficient(id - first); };
      return in_tolerances(residual.evaluate(factors), test.evaluation, rules);
    };
    const Numbers now = with([](TermId) { return Mp(0); });
    Numbers curvature = difference(with(scrambled), now);
    const Mp response = length_of(curvature);
    std::vector<Numbers> slopes = slopes_;
    for (TermId j = 0; j < std::ssize(ansatz_); ++j) {
      const Numbers slope = difference(with([&](TermId id) { return Mp(id == j ? 1 : 0); }), now);
      for (std::size_t i = 0; i < slope.size(); ++i) curvature[i] -= scrambled(j) * slope[i];
      slopes[j].insert(slopes[j].end(), slope.begin(), slope.end());
    }
    if (length_of(curvature) > 1e-15 * response + 1e-12) return false;
    Numbers residuals = residuals_;
    residuals.insert(residuals.end(), now.begin(), now.end());
    Numbers left = residuals;
    const Numbers coefficients = least_squares(slopes, left);
    if (length_of(left) > 5) return false;
    slopes_ = std::move(slopes);
    residuals_ = std::move(residuals);
    coefficients_ = coefficients;
    return true;
  }

  const Numbers& coefficients() const { return coefficients_; }
  double uncertainty() const { return std::min(1e-2, to_double(10 / length_of(residuals_))); }

 private:
  std::vector<Vertex> ansatz_;
  Order order_;
  std::vector<Numbers> slopes_;
  Numbers residuals_;
  Numbers coefficients_;
};

std::vector<Vertex> rule_from(const std::vector<Vertex>& ansatz, const Numbers& coefficients) {
  std::vector<Vertex> rule;
  for (std::size_t j = 0; j < ansatz.size(); ++j) {
    if (abs(coefficients[j]) <= 1e-18 * length_of(coefficients)) continue;
    rule.emplace_back(ansatz[j]).terms[0].coupling = exact_formula(coefficients[j]);
  }
  return rule;
}

void put_missing_vertex(const Gap& gap, const Affected& affected, const TestedIdentities& tests,
                        Packet& packet) {
  constexpr std::size_t most_tried = 8;
  const std::vector<Vertex> ansatz = ansatz_for(tests[affected.failing[0]].theory, gap);
  if (ansatz.empty()) return;
  RuleFit fit(ansatz, gap.second);
  int used = 0;
  for (std::size_t i = 0; i < std::min(affected.failing.size(), most_tried) && used < 4; ++i) {
    try {
      // The lowest power also depends on masses, which may be off for another reason.
      const TestedIdentity& test = tests[affected.failing[i]];
      const bool breaks_higher = test.evaluation.broken_rules() > 1;
      used +=
          fit.add(test, ~SumRuleSet{0}) || (breaks_higher && fit.add(test, ~SumRuleSet{1})) ? 1 : 0;
    } catch (const InputError&) {
      return;  // it would bring in a vertex that is not supported
    }
  }
  if (used == 0) return;
  const std::vector<Vertex> rule = rule_from(ansatz, fit.coefficients());
  const double error = std::max(fit.uncertainty(), 1e-16);
  const Change change{[&](const Theory& theory) { return theory.with_vertices(rule, gap.second); },
                      error, error};
  // The rule is fitted at one choice of the inputs, and is another at another.
  const Stage stage = std::max(tests[affected.failing[0]].stage, Stage::mended);
  const auto at_stage = [&](TestIds ids) {
    std::erase_if(ids, [&](int id) { return std::max(tests[id].stage, Stage::mended) != stage; });
    return ids;
  };
  auto effect = effect_of(change, tests, at_stage(affected.failing), at_stage(affected.passing));
  // A law asks for its rule, whatever that does to unitarity.
  if (!effect && !tests[affected.failing[0]].identity.may_fail_on_purpose()) {
    const auto laws_of = [&](TestIds ids) {
      std::erase_if(ids, [&](int id) { return tests[id].identity.may_fail_on_purpose(); });
      return at_stage(ids);
    };
    effect = effect_of(change, tests, laws_of(affected.failing), laws_of(affected.passing));
    if (effect) ++effect->remaining;
  }
  if (rule.empty() || !effect || effect->improved.empty()) return;
  for (const int id : effect->remaining == 0 ? affected.failing : TestIds()) {
    if (std::ranges::count(effect->restored, id) == 0) effect->restored.push_back(id);
  }
  for (const Number& coefficient : fit.coefficients()) put_number(packet, coefficient);
  effect->put(packet);
}

}  // namespace

std::optional<InputId> zero_input_of(const Theory& theory, const Legs& legs) {
  for (const TermId id : theory.table().terms_of(legs)) {
    for (const InputId input : theory.term(id).inputs) {
      if (theory.table().is_free(input) && theory.input_value(input) == 0 &&
          theory.with_inputs({{input, 1}}).is_on(id))
        return input;
    }
  }
  return std::nullopt;
}

std::set<Legs> absent_vertices(const TestedIdentity& test) {
  std::set<Legs> all = possible_vertices(test);
  std::erase_if(all, [&](const Legs& legs) { return has_rule(test.theory, legs); });
  return all;
}

std::vector<MissingVertex> find_missing_vertices(const TestedIdentities& tests, Tasks& tasks) {
  constexpr std::size_t most_gaps = 24;
  if (std::ranges::none_of(tests, &TestedIdentity::is_open)) return {};
  const std::map<Gap, TestIds> users = tests_by_gap(tests);
  struct Candidate {
    Gap gap;
    Affected affected;
    /// Broken laws come first, and then the failures at the given inputs.
    std::tuple<bool, bool, double> merit;
  };
  std::vector<Candidate> candidates;
  for (const auto& [gap, ids] : users) {
    if (std::ranges::none_of(ids, [&](int id) { return tests[id].is_open(); })) continue;
    Affected affected(ids, tests);
    std::ranges::stable_sort(affected.failing, {}, [&](int id) {
      const TestedIdentity& test = tests[id];
      return std::tuple(test.identity.may_fail_on_purpose(), test.stage,
                        test.identity.process.legs() > 4 || test.evaluation.broken_rules() == 1);
    });
    const auto failing = static_cast<double>(affected.failing.size());
    const std::tuple merit(
        std::ranges::any_of(affected.failing, [&](int id) { return tests[id].is_fault(); }),
        tests[affected.failing[0]].stage != Stage::generic,
        failing * failing / (failing + static_cast<double>(affected.passing.size())));
    candidates.push_back({gap, std::move(affected), merit});
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::merit);
  // Half of the places go to gauge couplings that no identity speaks against. In a model that grows
  // on purpose, their one or two failures would never come to the front.
  const auto is_lone_gauge_coupling = [&](const Candidate& candidate) {
    const Model& model = tests.front().theory.model();
    const Legs& legs = candidate.gap.first;
    const int fermions = count_legs(model, legs, std::mem_fn(&Particle::is_fermion));
    return candidate.affected.passing.empty() && std::ssize(legs) + fermions / 2 <= 4 &&
           count_legs(model, legs, is_massive_vector) > 0;
  };
  if (candidates.size() > most_gaps)
    std::stable_partition(candidates.begin() + most_gaps / 2, candidates.end(),
                          is_lone_gauge_coupling);
  const auto answers =
      tasks.run(std::min(candidates.size(), most_gaps), [&](std::size_t index, Packet& packet) {
        put_missing_vertex(candidates[index].gap, candidates[index].affected, tests, packet);
      });
  std::vector<MissingVertex> found;
  for (std::size_t index = 0; index < answers.size(); ++index) {
    if (!answers[index] || answers[index]->empty()) continue;
    const auto& [gap, affected, merit] = candidates[index];
    const std::vector<Vertex> ansatz = ansatz_for(tests[affected.failing[0]].theory, gap);
    PacketReader reader(*answers[index]);
    Numbers coefficients(ansatz.size());
    for (Number& coefficient : coefficients) coefficient = get_number(reader);
    MissingVertex& missing =
        found.emplace_back(MissingVertex{gap.first,
                                         gap.second,
                                         has_rule(tests[affected.failing[0]].theory, gap.first),
                                         rule_from(ansatz, coefficients),
                                         {}});
    missing.effect.get(reader);
  }
  return found;
}

}  // namespace helicheck::laws
