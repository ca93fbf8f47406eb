#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "checks/model/evidence.h"
#include "checks/model/examination.h"

/// Finds the parts of a model that are not meant to be a gauge theory.
///
/// Sum rules of one kind state the same relation for other particles. Each one that fails is put
/// down to its culprit: the particle or coefficient in it that fails most often in that kind, such
/// as the mediator of a simplified model. A change that restores another such rule of the culprit
/// shows nothing, since one factor can meet one condition by chance.
namespace helicheck::laws {

using TestFilter = std::function<bool(const TestedIdentity&)>;

class Sectors {
 public:
  /// From the tests that `counts` admits, as they are after `effect`.
  Sectors(const Examination& examination, const TestFilter& counts, const Effect& effect = {});

  bool has_failure() const { return has_failure_; }
  /// Of a test that fails: the heaviest of the particles that are its culprits.
  std::optional<int> culprit_of(int test) const;

  /// The best among these sum rules of the test, for a change of these terms. A new vertex has
  /// none.
  Standing standing_of(int test, SumRuleSet rules, const std::vector<TermId>& changed) const;

 private:
  struct RuleKind {
    Law law;
    Order order;
    std::vector<Spin> spins;
    int power;

    auto operator<=>(const RuleKind&) const = default;
  };
  struct Tally {
    int failing = 0;
    int all = 0;
  };

  RuleKind kind_of(int test, int row) const;
  std::vector<Trait> culprits_of(int test, int row) const;
  bool is_sole_current(const RuleKind& kind, const std::vector<TermId>& changed) const;
  Standing standing_of_rule(int test, int row, const std::vector<TermId>& changed) const;

  const TestedIdentities& tests_;
  const std::vector<std::vector<Trait>>& traits_;
  /// By test: the sum rules that fail after the change.
  std::vector<SumRuleSet> broken_;
  bool has_failure_ = false;
  bool breaks_potential_ = false;
  std::map<RuleKind, std::map<Trait, Tally>> tallies_;
  /// The tests in which a rule of the kind holds without the change.
  std::map<RuleKind, TestIds> holding_;
  /// Of the kinds that fail.
  std::map<RuleKind, std::set<Trait>> culprits_;
};

Sectors sectors_at_given_inputs(const Examination& examination);

}  // namespace helicheck::laws
