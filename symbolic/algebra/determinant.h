#pragma once

#include <type_traits>

namespace helicheck {

/// Of four rows of four entries; for four-vectors it is epsilon(a,b,c,d).
template <class Row>
auto determinant(const Row& a, const Row& b, const Row& c, const Row& d) {
  using Entry = std::remove_cvref_t<decltype(a[0])>;
  const auto minors = [&](int i, int j, int k, int l) -> Entry {
    return (a[i] * b[j] - a[j] * b[i]) * (c[k] * d[l] - c[l] * d[k]);
  };
  return Entry(minors(0, 1, 2, 3) - minors(0, 2, 1, 3) + minors(0, 3, 1, 2) + minors(1, 2, 0, 3) -
               minors(1, 3, 0, 2) + minors(2, 3, 0, 1));
}

}  // namespace helicheck
