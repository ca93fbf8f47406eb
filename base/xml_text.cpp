#include "base/xml_text.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/text.h"
#include "base/text_file.h"

namespace helicheck {

std::string xml_escaped(std::string text) {
  std::ranges::replace_if(text, [](unsigned char byte) { return byte < 0x20; }, ' ');
  // The blank keeps the first bytes from passing for a byte-order mark.
  text = decode_text(' ' + text, "text").substr(1);
  for (const auto& [from, to] : {std::pair{"&", "&amp;"},
                                 {"<", "&lt;"},
                                 {">", "&gt;"},
                                 {"\"", "&quot;"},
                                 {"\xEF\xBF\xBE", "?"},
                                 {"\xEF\xBF\xBF", "?"}}) {
    text = replaced(text, from, to);
  }
  return text;
}

std::optional<std::size_t> plain_xml_lines(std::string_view text) {
  // In runs of a fixed length, which the compiler turns into vector instructions.
  constexpr std::size_t run = 64;
  std::size_t lines = 0;
  std::uint8_t special = 0;
  std::array<char, run> letters{};
  for (std::size_t first = 0; first < text.size(); first += run) {
    letters.fill(' ');
    text.copy(letters.data(), run, first);
    std::uint8_t ends = 0;
    for (const char letter : letters) {
      const int is_end = letter == '\n';
      const int is_unusual = static_cast<signed char>(letter) < ' ';
      ends += is_end;
      special |= (is_unusual ^ is_end ^ (letter == '\t')) | (letter == '<') | (letter == '&') |
                 (letter == ']');
    }
    lines += ends;
  }
  return special == 0 ? std::optional(lines) : std::nullopt;
}

}  // namespace helicheck
