#pragma once

#include <cstdint>

namespace helicheck {

/// The number types. `multiple` is MPFR at the working precision.
enum class Arithmetic : std::uint8_t { float32, float64, double_double, multiple };

}  // namespace helicheck
