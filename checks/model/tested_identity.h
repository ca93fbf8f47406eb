#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checks/model/residual.h"
#include "checks/model/tasks.h"

/// Decides whether an identity holds.
///
/// Each power of the energy is a sum rule with its own tolerance. That is a fixed fraction of the
/// terms that cancel. Where it is exceeded, the decimals that look rounded are moved in their last
/// digit, and the tolerance grows to ten times what that does to this very sum rule.
namespace helicheck::laws {

/// As powers of ten, since they may lie beyond the range of a double.
struct SumRule {
  double residual = 0;
  double size = 0;
  double tolerance = 0;

  bool holds() const { return residual <= tolerance; }
};

/// Bit i stands for sum rule i.
using SumRuleSet = std::uint32_t;

struct Evaluation {
  enum class State : std::uint8_t { not_run, vacuous, unsupported, done };
  State state = State::not_run;
  Setup setup = {};
  /// In the order of Residuals.
  std::vector<SumRule> rules = {};
  /// A sum rule holds only as far as rounded decimals allow.
  bool is_within_rounding = false;
  /// Why it is unsupported.
  std::string reason = {};

  SumRuleSet broken_rules() const;
  /// A power beyond the last, which only a new vertex can bring, counts as one that holds.
  SumRule rule(std::size_t row) const;
};

/// The inputs at which an identity is tested.
enum class Stage : std::uint8_t {
  given,
  mended,   ///< with inputs moved onto the relations that they miss
  reduced,  ///< and without the couplings that spoil unitarity on purpose
  generic,  ///< with the couplings that are zero switched on
};

struct TestedIdentity {
  Identity identity;
  Stage stage;
  Theory theory;
  Evaluation evaluation = {};
  /// Why its failure says nothing about the model.
  std::string excuse = {};
  /// The same identity at mended inputs, which stands for this one in the search for slips.
  std::optional<int> successor = {};
  /// A position in Examination::input_cures.
  std::optional<int> input_cure = {};
  /// It may fail on purpose, but here it does not.
  bool is_slip = false;

  bool is_done() const { return evaluation.state == Evaluation::State::done; }
  bool failed() const { return evaluation.broken_rules() != 0 && excuse.empty(); }
  /// Failed, and no other test stands for it.
  bool is_open() const { return failed() && !successor; }
  bool is_fault() const { return failed() && (is_slip || !identity.may_fail_on_purpose()); }
  bool has_rule_that_holds() const;
  /// The power of the energy of the highest sum rule that is broken.
  int broken_power() const;
  const std::vector<TermId>& terms() const { return evaluation.setup.terms; }
  /// Those of its couplings and masses, in rising order.
  std::vector<InputId> inputs() const;
  bool depends_on(const InputValues& values) const;
};

using TestedIdentities = std::vector<TestedIdentity>;
/// Positions in TestedIdentities.
using TestIds = std::vector<int>;

Evaluation evaluate_identity(const Theory& theory, const Identity& identity,
                             const CheckOptions& options);

/// Evaluates the `chosen` ones. Those for which `matters` refuses the terms become vacuous.
void evaluate_identities(TestedIdentities& tests, const TestIds& chosen, Tasks& tasks,
                         const std::function<bool(const std::vector<TermId>&)>& matters = {});

/// For each term, the tests that use it.
std::vector<TestIds> tests_by_term(const TestedIdentities& tests, std::size_t terms);

/// Sorts cheap tests to the front, but so that the laws and the numbers of legs take turns.
void sort_in_turns(TestIds& ids, const TestedIdentities& tests);

}  // namespace helicheck::laws
