#include "base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/text.h"

namespace helicheck {
namespace {

constexpr std::size_t longest_quote = 80;
constexpr std::size_t most_names_listed = 16;

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

InputError::InputError(std::string_view place, std::string_view cause)
    : std::runtime_error(place.empty() ? std::string(cause) : fmt::format("{}: {}", place, cause)) {
}

std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& known) {
  const std::string message = fmt::format("unknown {} {}", what, quoted_text(name));
  const std::string wanted = lowercase(name.substr(0, longest_quote));
  const auto distance = [&](const std::string& candidate) {
    const std::string other = lowercase(candidate);
    // "evaluate" is nearer to "eval" than its edit distance says.
    const bool abbreviates = std::min(other.size(), wanted.size()) > 2 &&
                             (wanted.starts_with(other) || other.starts_with(wanted));
    return std::pair(std::min(edit_distance(wanted, other), abbreviates ? 2 : longest_quote),
                     std::ranges::mismatch(wanted, other).in1 == wanted.begin());
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end()) return message;
  // A name that shares half its letters or fewer is another name.
  const std::size_t length = std::max(wanted.size(), nearest->size());
  if (2 * distance(*nearest).first < length)
    return fmt::format("{} (did you mean {}?)", message, quoted_text(*nearest));
  if (known.size() > most_names_listed) return message;
  return fmt::format("{} (known are {})", message, joined(known, ", "));
}

bool is_misspelling(std::string_view name, std::string_view of) {
  return name.size() <= longest_quote && edit_distance(name, of) <= (of.size() > 4 ? 2 : 1);
}

std::string quoted_text(std::string_view text) {
  std::size_t length = std::min(text.size(), longest_quote);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown;
  for (const unsigned char byte : text.substr(0, length)) {
    shown += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, byte);
  }
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace helicheck
