#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace helicheck {

/// A list whose positions have a type of their own, so that one of another list does not compile.
template <class Position, class Entry>
class IndexedBy {
 public:
  IndexedBy() = default;
  explicit IndexedBy(std::size_t size) : entries_(size) {}

  Entry& operator[](Position position) { return entries_[static_cast<std::size_t>(position)]; }
  const Entry& operator[](Position position) const {
    return entries_[static_cast<std::size_t>(position)];
  }

  Position add(Entry entry) {
    entries_.push_back(std::move(entry));
    return static_cast<Position>(entries_.size() - 1);
  }

  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  std::vector<Entry> entries_;
};

}  // namespace helicheck
