#include "checks/model/sectors.h"

#include <algorithm>
#include <bit>

namespace helicheck::laws {
namespace {

/// The processes of five legs repeat a few conditions on the scalar potential, and fail with every
/// process of four legs that they contain.
bool tests_potential(const Identity& identity) {
  return identity.order == Order::leading && identity.process.legs() > 4;
}

}  // namespace

Sectors::Sectors(const Examination& examination, const TestFilter& counts, const Effect& effect)
    : tests_(examination.tests), traits_(examination.traits), broken_(tests_.size()) {
  std::vector<SumRuleSet> restored(tests_.size());
  for (const auto [test, rules] : effect.improved) restored[test] = rules;
  for (const int test : effect.restored) restored[test] = ~SumRuleSet{0};
  TestIds failing;
  for (int id = 0; id < std::ssize(tests_); ++id) {
    const TestedIdentity& test = tests_[id];
    if (!test.is_done() || test.successor || !test.excuse.empty() || !counts(test)) continue;
    broken_[id] = test.evaluation.broken_rules() & ~restored[id];
    has_failure_ = has_failure_ || broken_[id] != 0;
    if (!test.identity.may_fail_on_purpose()) continue;
    if (tests_potential(test.identity)) {
      breaks_potential_ = breaks_potential_ || (broken_[id] != 0 && test.stage <= Stage::mended);
      continue;
    }
    if (broken_[id] != 0) failing.push_back(id);
    for (int row = 0; row < std::ssize(test.evaluation.rules); ++row) {
      const RuleKind kind = kind_of(id, row);
      if (test.evaluation.rules[row].holds()) holding_[kind].push_back(id);
      std::map<Trait, Tally>& tallies = tallies_[kind];
      for (const Trait trait : traits_[id]) {
        tallies[trait].failing += static_cast<int>(broken_[id] >> row & 1);
        ++tallies[trait].all;
      }
    }
  }
  for (const int id : failing) {
    for (int row = 0; (broken_[id] >> row) != 0; ++row) {
      if ((broken_[id] >> row & 1) == 0) continue;
      const std::vector<Trait> culprits = culprits_of(id, row);
      culprits_[kind_of(id, row)].insert(culprits.begin(), culprits.end());
    }
  }
}

Sectors::RuleKind Sectors::kind_of(int test, int row) const {
  const Identity& identity = tests_[test].identity;
  std::vector<Spin> spins;
  for (const int leg : identity.legs)
    spins.push_back(tests_[test].theory.model().particles[leg].spin);
  std::ranges::sort(spins);
  return {identity.law, identity.order, spins, tests_[test].evaluation.setup.allowed_power + row};
}

std::vector<Trait> Sectors::culprits_of(int test, int row) const {
  const RuleKind kind = kind_of(test, row);
  const std::map<Trait, Tally>& tallies = tallies_.at(kind);
  std::vector<Trait> culprits;
  double highest = 0;
  for (const Trait trait : traits_[test]) {
    if (kind.order == Order::linear && trait.kind != Trait::Kind::input) continue;
    const double share = static_cast<double>(tallies.at(trait).failing) / tallies.at(trait).all;
    if (share > highest) culprits.clear();
    highest = std::max(highest, share);
    if (share == highest) culprits.push_back(trait);
  }
  return culprits;
}

std::optional<int> Sectors::culprit_of(int test) const {
  if (broken_[test] == 0 || traits_[test].empty()) return std::nullopt;
  std::vector<Trait> culprits;
  if (!tests_potential(tests_[test].identity)) {
    culprits = culprits_of(test, static_cast<int>(std::bit_width(broken_[test])) - 1);
  } else {
    for (const auto& [kind, traits] : culprits_) {
      if (kind.law == Law::growth && std::ranges::count(kind.spins, Spin::fermion) == 0)
        std::ranges::set_intersection(traits, traits_[test], std::back_inserter(culprits));
    }
  }
  std::erase_if(culprits, [](Trait trait) { return trait.kind != Trait::Kind::particle; });
  if (culprits.empty()) return std::nullopt;
  return std::ranges::max(culprits, {},
                          [&](Trait trait) { return tests_[test].theory.mass(trait.id); })
      .id;
}

Standing Sectors::standing_of(int test, SumRuleSet rules,
                              const std::vector<TermId>& changed) const {
  Standing best = Standing::hidden;
  for (int row = 0; row < std::ssize(tests_[test].evaluation.rules); ++row) {
    if ((rules >> row & 1) != 0) best = std::max(best, standing_of_rule(test, row, changed));
  }
  return best;
}

// Whether the terms are a current of fermions, and no other bears out that its vector is a gauge
// boson. An axial current is a vector current with one sign changed, and still no slip.
bool Sectors::is_sole_current(const RuleKind& kind, const std::vector<TermId>& changed) const {
  if (kind.law != Law::growth || kind.order != Order::leading || changed.empty()) return false;
  const Theory& theory = tests_.front().theory;
  Legs bosons = theory.vertex_of(changed[0]).particles;
  if (std::erase_if(bosons, [&](int leg) { return theory.model().particles[leg].is_fermion(); }) ==
          0 ||
      bosons.size() != 1 || !is_massive_vector(theory.model().particles[bosons[0]]))
    return false;
  const auto bears_it_out = [&](int id) {
    const Setup& setup = tests_[id].evaluation.setup;
    return std::ranges::binary_search(traits_[id], trait_of(theory.model(), bosons[0])) &&
           std::ranges::none_of(changed, [&](TermId term) { return setup.uses(term); });
  };
  return !holding_.contains(kind) || std::ranges::none_of(holding_.at(kind), bears_it_out);
}

Standing Sectors::standing_of_rule(int test, int row, const std::vector<TermId>& changed) const {
  const Identity& identity = tests_[test].identity;
  if (!identity.may_fail_on_purpose()) return Standing::alone;
  const RuleKind kind = kind_of(test, row);
  if (is_sole_current(kind, changed)) return Standing::hidden;
  if (!has_failure_) return Standing::alone;
  if (tests_potential(identity) && breaks_potential_) return Standing::hidden;
  const auto is_here = [&](Trait trait) {
    const auto has_input = [&](TermId id) {
      return std::ranges::binary_search(tests_[test].theory.term(id).inputs, trait.id);
    };
    return std::ranges::binary_search(traits_[test], trait) &&
           (trait.kind == Trait::Kind::particle || changed.empty() ||
            std::ranges::any_of(changed, has_input));
  };
  for (const auto& [failing, culprits] : culprits_) {
    // Where an amplitude grows, no choice of the Goldstone vertices is the right one.
    const bool matters = failing == kind || (kind.law != Law::growth && failing.law == Law::growth);
    if (matters && std::ranges::any_of(culprits, is_here))
      return kind.law == Law::growth ? Standing::inside : Standing::hidden;
  }
  return broken_[test] == 0 && identity.process.legs() < 5 && !culprits_.contains(kind)
             ? Standing::alone
             : Standing::apart;
}

Sectors sectors_at_given_inputs(const Examination& examination) {
  return {examination, [](const TestedIdentity& test) { return test.stage != Stage::generic; }};
}

}  // namespace helicheck::laws
