#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace helicheck {

/// Any bytes as the text of an XML element or attribute.
std::string xml_escaped(std::string text);

/// The line ends of a text, if it has no < and nothing else that XML gives a meaning to or forbids.
std::optional<std::size_t> plain_xml_lines(std::string_view text);

}  // namespace helicheck
