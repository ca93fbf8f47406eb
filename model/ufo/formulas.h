#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/expr.h"
#include "model/parameters.h"
#include "model/ufo/declarations.h"
#include "model/ufo/python_formula.h"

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
  /// `warnings` gets what is noticed in reading, and must outlive the reader.
  FormulaReader(const Declarations& declarations, std::vector<std::string>& warnings);

  /// Lets later formulas use a parameter.
  void declare(const std::string& name, int rounded_digits);
  bool is_declared(const std::string& name) const { return scope_.parameters.contains(name); }

  /// On which side of a branch cut Python is depends on the inputs. Call this once they have their
  /// final values: it reads the derived parameters again, and holds for all later formulas.
  void follow_inputs(Parameters& parameters);

  /// A parameter in the value of `parameter` that the model has, but that is not yet declared.
  std::optional<std::string> undeclared_in(const Value& parameter) const;
  /// A string or a number that belongs to `owner`. Errors name the owner and its place.
  Formula read(const Value& source, const Value& owner) const;
  /// A declared parameter or a constant; another name is an InputError.
  Expr symbol(const std::string& name) const;
  /// The value of a function on formulas that are read already; none if there is no such function.
  std::optional<Expr> call(const std::string& name, const std::vector<Expr>& operands) const;

 private:
  static Syntax syntax_of(const Value& source, const Value& owner);
  PythonFormula translated(const Value& source, const Value& owner,
                           PythonTranslation& translation) const;
  void warn(const Value& owner, const std::string& message) const;

  FormulaScope scope_;
  std::map<std::string, const Value*> parameter_objects_;
  std::vector<std::string>& warnings_;
};

}  // namespace helicheck::ufo
