#pragma once

#include <set>
#include <string>
#include <vector>

#include "checks/model/factor_cures.h"
#include "checks/model/input_cures.h"
#include "checks/model/missing_vertices.h"
#include "checks/model/traits.h"

/// Tests the identities of a model.
///
/// 1. All identities are tested at the given inputs.
/// 2. Where amplitudes grow, an input is sought that would stop it, and those identities are tested
///    again with it. So a Yukawa coupling that differs from its mass hides nothing.
/// 3. The couplings that are zero are switched on, and the identities with them are tested.
///
/// slips.h judges the growth that is left.
namespace helicheck::laws {

struct Examination;

struct Scope {
  /// Further identities to test at the given inputs.
  std::vector<Identity> more = {};
  /// Takes the inputs as they are: none counts as rounded, and none is switched on.
  bool exact_inputs = false;
  /// Of a model that differs only in the couplings of the `changed` terms. Identities without those
  /// are taken over from it.
  const Examination* earlier = nullptr;
  std::set<TermId> changed = {};
};

struct Examination {
  Theory given;
  /// The inputs of each stage, where they are not the given ones.
  InputValues mended = {};
  InputValues switched_on = {};
  InputValues switched_off = {};
  /// With the mended inputs and those that are switched on.
  Theory generic = given;

  TestedIdentities tests = {};
  /// By test.
  std::vector<std::vector<Trait>> traits = {};
  std::vector<InputCure> input_cures = {};
  /// The first of them shows that the inputs of the gauge bosons contradict each other.
  bool has_overdetermined_inputs = false;
  std::vector<std::string> placeholders = {};

  /// From find_slips().
  FactorSearch factors = {};
  std::vector<MissingVertex> missing = {};

  bool has_fault() const;
  /// Whether the term is not zero, at the given or at the generic inputs.
  bool is_present(TermId id) const { return given.is_on(id) || generic.is_on(id); }
  /// Whether a failure of the test can be put down to the term.
  bool can_blame(const TestedIdentity& test, TermId id) const;
};

Examination examine(Model model, const Scope& scope, Tasks& tasks);

}  // namespace helicheck::laws
