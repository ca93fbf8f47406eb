#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/expr.h"
#include "model/ufo/python_number.h"
#include "model/ufo/value.h"

namespace helicheck::ufo {

/// A formula, and beside it the number that Python makes of it.
struct PythonFormula {
  Expr exact;
  PythonNumber number = {};
};

/// What the names in the formulas of a model stand for.
struct FormulaScope {
  struct Symbol {
    PythonNumber number = {};
    /// As Vertex::rounded_digits.
    int rounded_digits = 0;
  };
  std::map<std::string, Symbol> parameters;
  /// The Function objects of its library.
  std::map<std::string, const Value*> functions;
};

/// Turns the syntax of one formula into an exact one that means what it means in Python. The calls
/// of the model's functions are written out. Where Python is on the other side of a branch cut than
/// exact arithmetic, f(z) becomes conj(f(conj(z))) or -f(-z), which differ from it only there.
class PythonTranslation {
 public:
  explicit PythonTranslation(const FormulaScope& scope) : scope_(scope) {}

  PythonFormula of(const Syntax& node) { return of(node, {}); }
  /// Nothing if neither the model nor Python has such a function.
  std::optional<PythonFormula> call(const std::string& name,
                                    const std::vector<PythonFormula>& operands);

  /// The parameters that were met.
  const std::set<std::string>& used() const { return used_; }
  /// What the user should know of how the formula was read.
  const std::set<std::string>& notes() const { return notes_; }

 private:
  using Arguments = std::map<std::string, PythonFormula>;

  PythonFormula of(const Syntax& node, const Arguments& arguments);
  PythonFormula named(const Syntax& node, const Arguments& arguments);
  PythonFormula conditional(const Syntax& node, const Arguments& arguments);
  PythonFormula short_circuit(const Syntax& node, const Arguments& arguments);
  /// An operand that Python does not evaluate if it is `skipped`.
  PythonFormula branch(const Syntax& node, const Arguments& arguments, bool skipped);
  PythonFormula operation(const Syntax& node, const std::vector<PythonFormula>& operands);
  PythonFormula model_function(const Value& function, const std::vector<PythonFormula>& operands);
  std::optional<PythonFormula> library_function(const std::string& name,
                                                const std::vector<PythonFormula>& operands);
  PythonFormula elementary_function(const std::string& name,
                                    const std::vector<PythonFormula>& operands);
  CutSide noted_side(const std::string& function, const PythonNumber& argument);
  void spend(const Expr& expr, int depth = 0);

  const FormulaScope& scope_;
  std::set<std::string> used_;
  std::set<std::string> notes_;
  std::vector<const Value*> open_functions_;
  bool skipped_ = false;
  std::size_t nodes_ = 0;
};

}  // namespace helicheck::ufo
