#pragma once

#include <cstddef>
#include <cstdint>

namespace helicheck {

/// SplitMix64. A stream costs nothing to start, so each point has its own and no result depends on
/// how the points are shared out. The standard distributions differ between libraries; this does
/// not.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(mixed(mixed(seed + step) + stream)) {}

  std::uint64_t bits() { return mixed(state_ += step); }

  /// In (0, 1), with 52 bits.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12)) + 0.5) * 0x1p-52;
  }
  double between(double low, double high) { return low + (high - low) * uniform(); }
  /// In 0 ... count - 1.
  int below(std::size_t count) { return static_cast<int>(bits() % count); }

 private:
  static constexpr std::uint64_t step = 0x9E3779B97F4A7C15;

  static std::uint64_t mixed(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
    return x ^ (x >> 31);
  }

  std::uint64_t state_;
};

}  // namespace helicheck
