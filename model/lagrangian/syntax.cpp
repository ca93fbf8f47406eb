#include "model/lagrangian/syntax.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/lagrangian/greek.h"

namespace helicheck::lag {

std::string to_string(const Place& place) {
  return fmt::format("{}:{}:{}", place.file ? *place.file : "", place.line, place.column);
}

bool is_lorentz_index(std::string_view name) {
  const std::string_view letters = name.substr(0, name.find_first_of("0123456789'_"));
  return std::ranges::find(greek_letters, letters) != greek_letters.end();
}

}  // namespace helicheck::lag
