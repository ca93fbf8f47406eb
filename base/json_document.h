#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/rational.h"

namespace helicheck {

/// A JSON value that keeps its numbers as they were written, so that they stay exact.
struct JsonValue {
  enum class Kind : std::uint8_t { null, scalar, list, object };
  Kind kind = Kind::null;
  /// Of a string, a number or a truth value.
  std::string text = {};
  /// The name of a member of an object.
  std::string key = {};
  std::vector<JsonValue> children = {};

  /// A member, by its name in any letter case; null if it is absent or JSON's null.
  const JsonValue* find(std::string_view name) const;

  /// Each of these is an InputError at `place` for a value of another kind.
  const JsonValue& at(std::string_view name, const std::string& place) const;
  const std::string& string(const std::string& place) const;
  const std::vector<JsonValue>& list(const std::string& place) const;
  /// From a number or a string.
  Rational number(const std::string& place) const;
};

/// Comments are allowed; a key given twice is not.
JsonValue parse_json(std::string_view text, const std::string& name);

}  // namespace helicheck
