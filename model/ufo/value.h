#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "base/rational.h"

namespace helicheck::ufo {

struct Value;
using Namespace = std::map<std::string, Value*>;

/// A Python value, as far as a declarative file can make one.
struct Value {
  enum class Kind : std::uint8_t {
    none,
    number,  ///< True and False too
    string,
    list,     ///< or a tuple
    dict,     ///< `items` holds keys and values in turn
    object,   ///< an instance of the UFO class `text`
    module,   ///< a file of the model
    foreign,  ///< known only by its name `text`: a class, or something of another library
  };
  Kind kind = Kind::none;
  Rational number = 0;
  std::string text = {};
  std::vector<Value*> items = {};
  Namespace fields = {};
  /// "vertices.py:660", for an object.
  std::string place = {};

  /// "the vertex V_3"
  std::string title() const;
  /// Text that is the same for two values just if they are the same key of a dict.
  std::string as_key() const;
  /// Throws an InputError with the object's place and title.
  [[noreturn]] void refuse(const std::string& cause) const;

  /// A field that is there and not None.
  const Value* find(const std::string& key) const;
  bool flag(const std::string& key) const;

  /// These refuse a field that is absent or of another kind.
  const Value& field(const std::string& key, Kind wanted) const;
  const std::string& string(const std::string& key) const { return field(key, Kind::string).text; }
  int integer(const std::string& key) const;
  const std::vector<Value*>& list(const std::string& key) const {
    return field(key, Kind::list).items;
  }

  /// These refuse a `part` of the field `key` that is not what they ask for.
  int as_integer(const Value& part, const std::string& key) const;
  const std::string& as_string(const Value& part, const std::string& key) const;
  const Value* as_object(const Value* part, const std::string& type, const std::string& key) const;
};

}  // namespace helicheck::ufo
