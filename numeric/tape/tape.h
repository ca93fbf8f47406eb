#pragma once

#include <optional>
#include <vector>

#include "base/huge_pages.h"
#include "model/model.h"
#include "numeric/arithmetic.h"
#include "numeric/tape/constants.h"
#include "numeric/tape/indexed_by.h"
#include "numeric/tape/step_kind.h"

namespace helicheck {

/// A computation in real numbers with no branch and no loop, so that one small interpreter runs it
/// in any number type or in SIMD lanes.
struct Tape {
  /// The place of a number while the tape runs. The first holds 1, and the inputs follow it.
  enum class Slot : std::uint32_t { one };
  static Slot slot_of_input(std::size_t input) { return static_cast<Slot>(input + 1); }
  enum class CoefficientAt : std::uint32_t {};

  /// coefficients[coefficient] * slot[a] * slot[b]
  struct Term {
    Slot a;
    Slot b;
    CoefficientAt coefficient;
  };
  /// slot[result] = operation(sum of the next `terms` terms)
  struct Step {
    Slot result;
    std::uint32_t terms;
    StepKind operation;
    /// The next step does not read this result, so the two may run as one.
    /// Such twins are mostly the two parts of a complex number.
    bool has_twin = false;
  };

  Constants constants;
  std::optional<TowerSum> tower = {};
  /// Empty without a tower.
  Parameters tower_parameters = {};
  std::uint32_t inputs = 0;
  std::uint32_t slots = 0;
  IndexedBy<CoefficientAt, Coefficient> coefficients = {};
  LargeVector<Term> terms = {};
  LargeVector<Step> steps = {};
  std::vector<Slot> outputs = {};

  /// The outputs, with the inputs and constants rounded to the number type.
  std::vector<Mp> run(const std::vector<Mp>& input, Arithmetic arithmetic,
                      const Knobs& knobs = {}) const;

  /// The derivative of the sum of weights[i] * output i by each knob, where all knobs are 1, from
  /// one pass forwards and one backwards. No knob may enter a step with an operation.
  std::map<int, Mp> knob_slopes(const std::vector<Mp>& input, const std::vector<Mp>& weights) const;

  /// Balls around the exact outputs, at the working precision. All are unbounded if a step divides
  /// by a ball around zero. One that asks for the sign of such a ball throws SignUnknown.
  std::vector<Ball> enclose(const std::vector<Ball>& input) const;
};

}  // namespace helicheck
