#include "base/xml_text.h"

#include <algorithm>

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

}  // namespace helicheck
