#pragma once

#include <cstdint>

namespace helicheck {

/// What a step of a tape does with its sum.
enum class StepKind : std::uint8_t {
  none,
  square_root,  ///< of a sum that is not negative
  reciprocal,
  is_not_negative,  ///< 1 or 0
  is_zero,          ///< 1 or 0
  exponential,
  logarithm,
  sine,
  cosine,
  arctangent,
  tower_real,
  tower_imaginary,
};

}  // namespace helicheck
