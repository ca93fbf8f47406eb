#pragma once

#include <string>
#include <vector>

#include "base/json_document.h"
#include "tests/support/program.h"

namespace helicheck::test {

/// What a successful run prints with --json.
inline JsonValue json_output(std::vector<std::string> arguments) {
  arguments.emplace_back("--json");
  return parse_json(output_of(arguments), "output");
}

inline const JsonValue& member(const JsonValue& object, const std::string& key) {
  return object.at(key, "output");
}
inline double number_at(const JsonValue& object, const std::string& key) {
  return member(object, key).number("output").get_d();
}
inline const JsonValue& first_point(const JsonValue& output) {
  return member(output, "points").children.at(0);
}

}  // namespace helicheck::test
