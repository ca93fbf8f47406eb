#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/lagrangian/syntax.h"

namespace helicheck::lag {

/// Hands out the attributes of a statement, and refuses those that nobody asks for.
class Attributes {
 public:
  explicit Attributes(const Statement& statement) : statement_(statement) {}

  std::vector<const Attribute*> all(const std::string& key);
  /// An attribute that stands twice is an error.
  const Attribute* find(const std::string& key);
  const Node* formula(const std::string& key);
  /// A value that is one name.
  std::optional<Word> name(const std::string& key);
  /// A value that is one word or one quotation.
  std::optional<Word> word(const std::string& key);
  /// A key without a value.
  bool flag(const std::string& key);
  void require_all_used() const;

 private:
  const Statement& statement_;
  std::set<std::string> asked_;
};

/// A whole number of at most nine digits.
int whole_number(const Word& word);

}  // namespace helicheck::lag
