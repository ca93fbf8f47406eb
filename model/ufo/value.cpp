#include "model/ufo/value.h"

#include <fmt/core.h>

#include <array>

#include "base/error.h"
#include "base/text.h"

namespace helicheck::ufo {

std::string Value::title() const {
  const Value* name = find("name");
  const std::string noun = text == "Lorentz" ? "Lorentz structure" : lowercase(text);
  return name != nullptr ? fmt::format("the {} {}", noun, name->text) : "a " + noun;
}

std::string Value::as_key() const {
  const auto atom = [](const Value& value) {
    if (value.kind == Kind::number) return value.number.get_str();
    if (value.kind == Kind::string) return fmt::format("{}'{}", value.text.size(), value.text);
    return fmt::format("{}", static_cast<const void*>(&value));
  };
  if (kind != Kind::list) return atom(*this);
  std::string key = "(";
  for (const Value* item : items) key += atom(*item) + ',';
  return key;
}

void Value::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}, in {}", place, title()), cause);
}

const Value* Value::find(const std::string& key) const {
  const auto found = fields.find(key);
  return found == fields.end() || found->second->kind == Kind::none ? nullptr : found->second;
}

bool Value::flag(const std::string& key) const {
  return find(key) != nullptr && field(key, Kind::number).number != 0;
}

const Value& Value::field(const std::string& key, Kind wanted) const {
  constexpr std::array kinds{"None",   "a plain number", "a string", "a list",
                             "a dict", "an object",      "a module", "a name"};
  const Value* value = find(key);
  if (value == nullptr) refuse(fmt::format("'{}' is missing", key));
  if (value->kind != wanted) {
    refuse(fmt::format("'{}' must be {}", key, kinds.at(static_cast<int>(wanted))));
  }
  return *value;
}

int Value::integer(const std::string& key) const {
  return as_integer(field(key, Kind::number), key);
}

int Value::as_integer(const Value& part, const std::string& key) const {
  constexpr int largest = 2'000'000'000;
  if (part.kind != Kind::number || part.number.get_den() != 1 || abs(part.number) > largest) {
    refuse(fmt::format("expected a whole number in '{}'", key));
  }
  return static_cast<int>(part.number.get_num().get_si());
}

const std::string& Value::as_string(const Value& part, const std::string& key) const {
  if (part.kind != Kind::string) refuse(fmt::format("expected a string in '{}'", key));
  return part.text;
}

const Value* Value::as_object(const Value* part, const std::string& type,
                              const std::string& key) const {
  if (part->kind != Kind::object || part->text != type) {
    refuse(fmt::format("expected a {} in '{}'", type, key));
  }
  return part;
}

}  // namespace helicheck::ufo
