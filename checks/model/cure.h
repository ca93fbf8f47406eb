#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checks/model/tested_identity.h"

/// What the searches for a wrong factor, a missing vertex and a wrong input have in common: a
/// linear fit that proposes a change, and the test of that change on the other identities.
namespace helicheck::laws {

/// The residuals of some sum rules in one list, each in units of its tolerance.
Numbers in_tolerances(const Residuals& residuals, const Evaluation& evaluation, SumRuleSet rules);

/// The same for the identity of the test in another theory.
Numbers misfit_in(const Theory& theory, const TestedIdentity& test, SumRuleSet rules);

Numbers difference(Numbers a, const Numbers& b);

/// The x for which |residual + sum of x[j] slopes[j]| is least, by Gram-Schmidt. A slope that adds
/// nothing to the earlier ones gets 0. `residual` becomes what is left.
Numbers least_squares(std::vector<Numbers> slopes, Numbers& residual);

struct Change {
  std::function<Theory(const Theory&)> apply;
  /// The share of a residual that may stay, because the change is known no better.
  double share_left = 0;
  /// The same for a sum rule that held, as a share of its terms.
  double share_added = 0;
};

/// What a change does to the failing identities.
struct Effect {
  struct Improvement {
    int test;
    SumRuleSet rules;
  };
  /// Those with a sum rule restored.
  std::vector<Improvement> improved = {};
  /// Those with all restored.
  TestIds restored = {};
  /// How many still fail.
  int remaining = 0;
  /// The largest share of a restored residual that is left.
  double share_left = 0;

  /// How many different processes are among the improved.
  int processes(const TestedIdentities& tests) const;
  void put(Packet& packet) const;
  void get(PacketReader& reader);
};

/// Nothing if the change breaks a sum rule that holds in one of these tests. Of long lists only the
/// front is tried; if it restores all failures there, it counts as restoring the rest.
std::optional<Effect> effect_of(const Change& change, const TestedIdentities& tests,
                                const TestIds& failing, const TestIds& passing);

/// The two lists for effect_of(), from the tests that a change can reach.
struct Affected {
  TestIds failing;
  TestIds passing;

  Affected(TestIds ids, const TestedIdentities& tests);
};

}  // namespace helicheck::laws
