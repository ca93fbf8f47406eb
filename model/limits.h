#pragma once

#include <cstddef>

/// Bounds on what users may ask for. docs/limits.md lists them.
namespace helicheck::limits {

inline constexpr int legs = 8;
inline constexpr int digits = 10'000;
inline constexpr long listed_points = 1'000'000;
inline constexpr long summarised_points = 1'000'000'000'000;
inline constexpr std::size_t file_bytes = std::size_t{256} << 20;
inline constexpr int nesting = 200;
inline constexpr int power = 1000;
inline constexpr int decimal_exponent = 1000;
inline constexpr std::size_t number_bits = 200'000;
inline constexpr int extra_dimensions = 30;
inline constexpr std::size_t diagrams = 200'000;
inline constexpr int trace_legs = 6;
inline constexpr std::size_t trace_operations = 6'000'000;
inline constexpr int jobs = 1024;

}  // namespace helicheck::limits
