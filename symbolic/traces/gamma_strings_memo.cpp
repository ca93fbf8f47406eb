#include "symbolic/traces/gamma_strings_memo.h"

#include <functional>
#include <string_view>
#include <utility>

namespace helicheck {

std::size_t GammaStringsIndex::number_of(const GammaStrings& strings) {
  // No label or line is negative, so a key is never the end of another.
  constexpr char start_of_product = -1;
  constexpr char start_of_string = -2;
  const std::size_t start = packed_.size();
  packed_ += start_of_product;
  for (const auto& [row, column, gamma5, gammas] : strings) {
    for (const char byte : {start_of_string, static_cast<char>(row), static_cast<char>(column),
                            static_cast<char>(gamma5)})
      packed_ += byte;
    for (const Label label : gammas) packed_ += static_cast<char>(label);
  }
  const std::string_view text = packed_;
  const std::string_view key = text.substr(start);
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>()(key));
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].end != 0; at = (at + 1) & mask) {
    if (slots_[at].hash != hash || !text.substr(0, slots_[at].end).ends_with(key)) continue;
    packed_.resize(start);
    return slots_[at].number;
  }
  slots_[at] = {hash, count_++, packed_.size()};
  if (count_ > slots_.size() / 2) grow();
  return count_ - 1;
}

void GammaStringsIndex::grow() {
  const std::size_t size = 2 * slots_.size();
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size))) {
    if (slot.end == 0) continue;
    std::size_t at = slot.hash & (size - 1);
    while (slots_[at].end != 0) at = (at + 1) & (size - 1);
    slots_[at] = slot;
  }
}

}  // namespace helicheck
