#pragma once

#include <map>
#include <optional>
#include <string>

#include "model/expr.h"
#include "model/ufo/declarations.h"

namespace helicheck::ufo {

struct Formula {
  Expr value;
  /// As Vertex::rounded_digits.
  int rounded_digits = 0;
};

/// The digits of the shortest decimal in `text` that looks rounded: one of six digits or more that
/// is not a round number slightly off, as 1.000001 is. 0 if there is none.
int rounded_digits_in(std::string_view text);

/// The coarser of two roundings.
int coarser(int digits, int other_digits);

/// Reads the formula strings of a model, with the functions of its library written out.
class FormulaReader {
 public:
  explicit FormulaReader(const Declarations& declarations);

  /// Lets later formulas use a parameter.
  void declare(const std::string& name, int rounded_digits) { symbols_[name] = rounded_digits; }
  bool is_declared(const std::string& name) const { return symbols_.contains(name); }

  /// A string or a number that belongs to `owner`. Errors name the owner and its place.
  Formula read(const Value& source, const Value& owner) const;
  /// A declared parameter or a constant; another name is an InputError.
  Expr symbol(const std::string& name) const;
  /// The value of a function on formulas that are read already; none if there is no such function.
  std::optional<Expr> call(const std::string& name, const std::vector<Expr>& operands) const;

 private:
  using Arguments = std::map<std::string, Expr>;
  struct Reading;

  Expr resolved(const Expr& expr, const Arguments& arguments, Reading& reading) const;
  Expr applied(const std::string& name, const std::vector<Expr>& operands, Reading& reading) const;

  std::map<std::string, const Value*> functions_;
  std::map<std::string, int> symbols_;
};

}  // namespace helicheck::ufo
