#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "checks/model/examination.h"

/// Finds the parts of a model that are not meant to be a gauge theory.
///
/// Sum rules of one kind state the same relation for other particles. Each one that fails is put
/// down to its culprit: the particle or coefficient in it that fails most often in that kind, such
/// as the mediator of a simplified model. A change that restores another such rule of the culprit
/// shows nothing, since one factor can meet one condition by chance.
namespace helicheck::laws {

/// A particle with its antiparticle, or an input.
struct Trait {
  enum class Kind : std::uint8_t { particle, input };
  Kind kind;
  int id;

  auto operator<=>(const Trait&) const = default;
};

/// For each test that may fail on purpose, in rising order. Its particles, and the inputs of its
/// operators of higher dimension, or at the leading order those that were switched on.
using TraitsOfTests = std::vector<std::vector<Trait>>;
TraitsOfTests traits_of_tests(const Examination& examination);

using TestFilter = std::function<bool(const TestedIdentity&)>;

/// How a sum rule stands to those that fail, from the least telling to the most.
enum class Standing : std::uint8_t {
  hidden,  ///< what fails has it fail too, or could be mended in its place
  inside,  ///< it has the culprit of a failure of its kind
  apart,   ///< others of its kind fail, for another cause
  alone,   ///< all others of its kind hold
};

/// The sum rules that a change restores, or that a planted fault breaks.
class Evidence {
 public:
  void add(const TestedIdentity& test, Standing standing);
  /// Whether chance cannot account for them. `is_whole`: the changed terms are in no other failure.
  bool shows_slip(bool is_whole) const;

 private:
  Standing best_ = Standing::hidden;
  std::set<Legs> processes_;
  /// Of the processes. Those that differ only in the flavour of fermions repeat one condition.
  std::set<Legs> bosons_;
};

class Sectors {
 public:
  /// From the tests that `counts` admits, as they are after `effect`.
  Sectors(const Examination& examination, const TraitsOfTests& traits, const TestFilter& counts,
          const Effect& effect = {});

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
  const TraitsOfTests& traits_;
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

Sectors sectors_at_given_inputs(const Examination& examination, const TraitsOfTests& traits);

}  // namespace helicheck::laws
