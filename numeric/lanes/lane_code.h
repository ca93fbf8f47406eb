#pragma once

#include <cstdint>
#include <vector>

#include "base/huge_pages.h"
#include "numeric/lanes/engine.h"

namespace helicheck {

/// A tape in the form in which the interpreter of the SIMD lanes runs it.
///
/// Each step adds up two sums x and y at once: twin steps of the tape, which are mostly the parts
/// of a complex number, or the two halves of a single step. The time goes to loads, so the terms
/// are paired into kinds that share them. Reading the code takes loads too, so it is made of
/// 64-bit words that hold two numbers each.
struct LaneCode {
  /// In bytes from the first slot.
  enum class Slot : std::uint32_t {};
  /// In bytes from the first of `weights`.
  enum class WeightsAt : std::uint32_t {};
  struct Weights {
    double u;
    double v;
  };

  /// x + i y += (u a + i v b)(c + i d)
  struct alignas(8) ComplexProduct {
    Slot a, b, c, d;
    WeightsAt weights;
  };
  /// x + i y += a (u c + i v d)
  struct alignas(8) RealTimesComplex {
    Slot a, c, d;
    WeightsAt weights;
  };
  /// x += u a c, y += v b d
  struct alignas(8) TwoProducts {
    Slot a, b, c, d;
    WeightsAt weights;
  };
  /// x += u a, y += v b
  struct alignas(8) TwoMultiples {
    Slot a, b;
    WeightsAt weights;
  };
  /// x += u a, y += v a
  struct alignas(8) SharedMultiple {
    Slot a;
    WeightsAt weights;
  };

  struct alignas(8) Step {
    Slot x;
    /// The same as `x` for a single step, which gets operation(x + y).
    Slot y;
    /// How many terms of each kind follow it, in this order.
    std::uint8_t complex_products = 0;
    std::uint8_t real_times_complex = 0;
    std::uint8_t two_products = 0;
    std::uint8_t two_multiples = 0;
    std::uint8_t shared_multiples = 0;
    StepKind operation = StepKind::none;
    /// The sums are too long for one step, and the next goes on with them.
    bool unfinished = false;
  };

  /// Each Step, and then its terms.
  LargeVector<std::uint64_t> words;
  std::vector<Weights> weights;
  LaneFunctions functions;
};

}  // namespace helicheck
