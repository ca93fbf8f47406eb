#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace helicheck {

/// The position of `item`, which is appended if it is new.
template <class T>
int position_in(std::vector<T>& list, T item) {
  const auto position = std::ranges::find(list, item) - list.begin();
  if (position == std::ssize(list)) list.push_back(std::move(item));
  return static_cast<int>(position);
}

}  // namespace helicheck
