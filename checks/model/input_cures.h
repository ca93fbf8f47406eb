#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checks/model/cure.h"

/// Inputs that a model leaves free although an identity relates them, such as a Yukawa coupling
/// and a mass. They are known by what they do: Newton's method finds the value at which a failing
/// identity holds, and that value must break no other.
namespace helicheck::laws {

struct InputCure {
  InputId input = 0;
  Rational value;
  /// It takes vertices or a mass away, rather than mending a relation.
  bool switches_off = false;
  Effect effect = {};
  /// Further inputs that must move with it.
  InputValues together_with = {};
};

/// Sum rules that are to hold.
struct Condition {
  const TestedIdentity* test;
  SumRuleSet rules;
};

/// Values of the `inputs` at which all hold. Their tests are at the same inputs.
std::optional<InputValues> solve_conditions(const std::vector<Condition>& conditions,
                                            const std::vector<InputId>& inputs);

/// A joint fit of several inputs stops once its smallest term is within the tolerance, so it leaves
/// more of a term that it takes to zero.
enum class Fit : std::uint8_t { single, joint };

/// Whether one of the `terms` vanishes with these values.
bool switches_off(const Theory& theory, const InputValues& values, Fit fit,
                  const std::vector<TermId>& terms);

/// The free inputs of a test: first those that touch few vertices, last those of the masses.
std::vector<InputId> likely_inputs(const TestedIdentity& test);

/// Each of the `inputs` that restores the test `seed`, the best first.
std::vector<InputCure> input_cures(const TestedIdentities& tests, int seed,
                                   const std::vector<InputId>& inputs, Tasks& tasks);

/// Whether another value of an input restores the same sum rules as `effect`, breaks none, and
/// leaves the terms `kept` alive. The inputs that were `switched_on` may move together.
bool an_input_does_the_same(const TestedIdentities& tests, const Effect& effect,
                            const std::vector<TermId>& kept, const InputValues& switched_on);

}  // namespace helicheck::laws
