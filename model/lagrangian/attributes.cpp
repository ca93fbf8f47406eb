#include "model/lagrangian/attributes.h"

#include <fmt/core.h>

#include <charconv>

#include "base/text.h"

namespace helicheck::lag {
namespace {

std::string british(const std::string& key) { return key == "color" ? "colour" : key; }

}  // namespace

std::vector<const Attribute*> Attributes::all(const std::string& key) {
  asked_.insert(british(key));
  std::vector<const Attribute*> found;
  for (const Attribute& attribute : statement_.attributes) {
    if (british(attribute.key.text) == british(key)) found.push_back(&attribute);
  }
  return found;
}

const Attribute* Attributes::find(const std::string& key) {
  const std::vector<const Attribute*> found = all(key);
  if (found.size() > 1) throw Mistake(found[1]->key.place, key + " is given twice");
  return found.empty() ? nullptr : found[0];
}

const Node* Attributes::formula(const std::string& key) {
  const Attribute* found = find(key);
  if (found == nullptr) return nullptr;
  if (!found->value) throw Mistake(found->key.place, key + " needs a value");
  return &*found->value;
}

std::optional<Word> Attributes::name(const std::string& key) {
  const Node* value = formula(key);
  if (value == nullptr) return std::nullopt;
  if (value->kind != Node::Kind::name || !value->indices.empty())
    throw Mistake(value->place, key + " takes one name");
  return Word{value->text, value->place};
}

std::optional<Word> Attributes::word(const std::string& key) {
  const Attribute* found = find(key);
  if (found == nullptr) return std::nullopt;
  if (found->words.size() != 1) throw Mistake(found->key.place, key + " takes one word");
  return found->words[0];
}

bool Attributes::flag(const std::string& key) {
  const Attribute* found = find(key);
  if (found != nullptr && found->value) throw Mistake(found->key.place, key + " takes no value");
  return found != nullptr;
}

void Attributes::require_all_used() const {
  for (const Attribute& attribute : statement_.attributes) {
    if (asked_.contains(british(attribute.key.text))) continue;
    const std::vector<std::string> known(asked_.begin(), asked_.end());
    throw Mistake(
        attribute.key.place,
        fmt::format("{}: `{}` takes {}", unknown_name("attribute", attribute.key.text, known),
                    statement_.keyword.text, known.empty() ? "none" : joined(known, ", ")));
  }
}

int whole_number(const Word& word) {
  int number = 0;
  const char* end = word.text.data() + word.text.size();
  const auto [stop, error] = std::from_chars(word.text.data(), end, number);
  if (error != std::errc() || stop != end || word.text.size() > 9)
    throw Mistake(word.place, "expected a whole number but found " + quoted_text(word.text));
  return number;
}

}  // namespace helicheck::lag
