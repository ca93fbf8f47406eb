#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "symbolic/traces/gamma_string.h"

namespace helicheck {

/// Numbers products of strings in the order in which they are first seen. There are millions of
/// them, so they are packed into one text, where a hash map would chase three pointers for each.
class GammaStringsIndex {
 public:
  std::size_t number_of(const GammaStrings& strings);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = 0;
    /// Of its bytes in packed_; 0 if the slot is free.
    std::size_t end = 0;
  };

  void grow();

  std::string packed_;
  /// With linear probing. At most half of them are taken.
  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::uint32_t count_ = 0;
};

/// Results that are kept for each product of strings.
template <class Value>
class GammaStringsMemo {
 public:
  /// `compute` may ask for other results, and references stay valid. After it has thrown, the memo
  /// must not be used.
  template <class Compute>
  const Value& of(const GammaStrings& strings, const Compute& compute) {
    const std::size_t number = index_.number_of(strings);
    if (number < values_.size()) return values_[number];
    Value& value = values_.emplace_back();
    return value = compute();
  }

  std::size_t size() const { return values_.size(); }

 private:
  GammaStringsIndex index_;
  std::deque<Value> values_;
};

}  // namespace helicheck
