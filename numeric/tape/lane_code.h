#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "numeric/tape/step_kind.h"

namespace helicheck {

/// A tape in the form in which the SIMD lanes run it.
///
/// Each step adds up two sums x and y at once: twin steps of the tape, which are mostly the parts
/// of a complex number, or the two halves of a single step. The time goes to loads and
/// multiplications, so the terms are paired into kinds that share them. Each kind has a list of its
/// own.
struct LaneCode {
  /// In bytes from the first slot.
  enum class Slot : std::uint32_t {};
  /// A position in `weights`.
  enum class WeightsAt : std::uint32_t {};
  struct Weights {
    double u;
    double v;
  };

  /// x + i y += (u a + i v b)(c + i d)
  struct ComplexProduct {
    Slot a, b, c, d;
    WeightsAt weights;
  };
  /// x + i y += a (u c + i v d)
  struct RealTimesComplex {
    Slot a, c, d;
    WeightsAt weights;
  };
  /// x += u a c, y += v b d
  struct TwoProducts {
    Slot a, b, c, d;
    WeightsAt weights;
  };
  /// x += u a, y += v b
  struct TwoMultiples {
    Slot a, b;
    WeightsAt weights;
  };

  /// x += u a, y += v a
  struct SharedMultiple {
    Slot a;
    WeightsAt weights;
  };

  struct Step {
    Slot x;
    /// The same as `x` for a single step, which gets operation(x + y).
    Slot y;
    /// How many terms it takes from each list.
    std::uint32_t complex_products = 0;
    std::uint32_t real_times_complex = 0;
    std::uint32_t two_products = 0;
    std::uint32_t two_multiples = 0;
    std::uint32_t shared_multiples = 0;
    StepKind operation = StepKind::none;
  };

  std::vector<Step> steps;
  std::vector<ComplexProduct> complex_products;
  std::vector<RealTimesComplex> real_times_complex;
  std::vector<TwoProducts> two_products;
  std::vector<TwoMultiples> two_multiples;
  std::vector<SharedMultiple> shared_multiples;
  std::vector<Weights> weights;
  /// For StepKind::tower_real and tower_imaginary.
  std::function<double(StepKind, double)> tower;
};

/// The widths of vector register that there is code for.
enum class VectorUnit : std::uint8_t { bits128, bits256, bits512 };

/// The widest that this processor has.
VectorUnit best_vector_unit();

struct LaneInterpreter {
  /// The numbers in a slot.
  std::size_t lanes;
  /// The slots start on a cache line.
  void (*run)(const LaneCode& code, char* slots);
};

/// The fastest for a tape with this many slots.
LaneInterpreter lane_interpreter(VectorUnit unit, std::size_t slots);

}  // namespace helicheck
