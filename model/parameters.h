#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "model/expr.h"

namespace helicheck {

struct Parameter {
  std::string name;
  /// A number for an input; else a formula in earlier parameters.
  Expr value;
  bool input = false;
  std::string description = {};
  /// The entry of an input in a parameter card: block "MASS", code {6}. Widths have block "DECAY".
  std::string block = {};
  std::vector<int> code = {};
  /// File and line of the definition, if it has one.
  std::string place = {};
};

/// The parameters of a model, each after those that its value uses.
class Parameters {
 public:
  /// A name given twice, or a value that uses an unknown symbol, is an InputError.
  void add(Parameter parameter);
  void set(const std::string& name, Expr value);

  const std::vector<Parameter>& all() const { return list_; }
  const Parameter* find(const std::string& name) const;
  const Parameter& at(const std::string& name) const;

  /// The parameter that a user means, in any letter case; else an error with the nearest name.
  const Parameter& named_by_user(std::string_view name, std::string_view place) const;

 private:
  std::vector<Parameter> list_;
  std::map<std::string, std::size_t> index_;
};

}  // namespace helicheck
