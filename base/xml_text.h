#pragma once

#include <string>

namespace helicheck {

/// Any bytes as the text of an XML element or attribute.
std::string xml_escaped(std::string text);

}  // namespace helicheck
