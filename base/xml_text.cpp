#include "base/xml_text.h"

#include <algorithm>
#include <array>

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
  // Event files pass through here, so there is no branch for a letter.
  static constexpr std::array<bool, 256> is_special = [] {
    std::array<bool, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte)
      table[byte] = byte < ' ' ? byte != '\n' && byte != '\t' : byte >= 0x80;
    table['<'] = table['&'] = table[']'] = true;
    return table;
  }();
  std::size_t lines = 0;
  bool has_special = false;
  for (const unsigned char byte : text) {
    lines += byte == '\n' ? 1 : 0;
    has_special |= is_special[byte];
  }
  return has_special ? std::nullopt : std::optional(lines);
}

}  // namespace helicheck
