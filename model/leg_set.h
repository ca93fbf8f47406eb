#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace helicheck {

/// Bit i stands for leg i.
using LegSet = std::uint32_t;

/// Splits `legs` into two to `most_parts` sets in every way, and calls `visit` with each choice of
/// one of `lines[set]` for every set. `visit` may add to `lines[legs]`.
template <class Visit>
void for_each_partition(LegSet legs, const std::vector<std::vector<int>>& lines,
                        std::size_t most_parts, const Visit& visit) {
  std::vector<int> chosen;
  const auto cover = [&](const auto& self, LegSet left) -> void {
    if (left == 0) return visit(chosen);
    if (chosen.size() == most_parts) return;
    for (LegSet part = left; part != 0; part = (part - 1) & left) {
      // The next part holds the lowest leg that is left, so that each partition comes once.
      if (part == legs || std::countr_zero(part) != std::countr_zero(left)) continue;
      for (const int line : lines[part]) {
        chosen.push_back(line);
        self(self, left & ~part);
        chosen.pop_back();
      }
    }
  };
  cover(cover, legs);
}

}  // namespace helicheck
