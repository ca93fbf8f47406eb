#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "numeric/tape/tape.h"

/// The two ways to run a tape in SIMD lanes. Both keep one number for each lane in a slot.
namespace helicheck {

/// The widths of vector register that there is code for.
enum class VectorUnit : std::uint8_t { bits128, bits256, bits512 };

/// The widest that this processor has.
VectorUnit best_vector_unit();

using CoefficientValues = IndexedBy<Tape::CoefficientAt, double>;

/// For the steps that a vector unit cannot do: replaces each sum by the result.
using LaneFunctions = std::function<void(StepKind, std::span<double>)>;

struct LaneEngine {
  std::size_t lanes;
  /// The first are those of the tape: 1, and then the inputs.
  std::size_t slots;
  Tape::Slot output;
  /// The slots start on a cache line.
  std::function<void(double* slots)> run;
};

LaneEngine interpreted(const Tape& tape, const CoefficientValues& coefficients,
                       const LaneFunctions& functions, VectorUnit unit);

/// Nothing if there is no compiler for this unit, or if the system gives no executable memory.
std::optional<LaneEngine> compiled(const Tape& tape, const CoefficientValues& coefficients,
                                   const LaneFunctions& functions, VectorUnit unit);

}  // namespace helicheck
