#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "model/expr.h"
#include "symbolic/algebra/subexpression.h"

namespace helicheck {

enum class Format : std::uint8_t { text, latex, mathematica, form, cpp, python };

/// In the order of Format.
const std::vector<std::string>& format_names();
Format format_named(const std::string& name);

/// Writes formulas in one language. A name that the language forbids or has a use for is changed,
/// in the same way in all of them.
class Printer {
 public:
  /// `formulas` are all that will be written; `reserved` are further names to keep clear of.
  /// Code takes the symbols in `complex` as complex numbers.
  Printer(Format format, const std::vector<Expr>& formulas, std::set<std::string> reserved = {},
          std::set<std::string> complex = {});

  std::string expression(const Expr& formula) const;
  /// The expression, in brackets if it is a sum.
  std::string factor(const Expr& formula) const;
  /// As it stands in the braces of a power in LaTeX.
  std::string exponent(const Expr& formula) const;
  std::string function_name(const std::string& function) const;
  /// One line that does nothing, whatever `text` holds.
  std::string comment(const std::string& text) const;
  /// The includes, imports or declarations that the formulas need.
  std::string preamble() const;
  /// "double s, double t": what a function must be given to compute these formulas.
  std::string arguments(const std::vector<Expr>& formulas, const Subexpressions& local = {}) const;
  /// A statement or a function that gives `name` this value, after the subexpressions.
  std::string definition(const std::string& name, const Expr& formula,
                         const Subexpressions& subexpressions = {}) const;

 private:
  std::string assignment(const Subexpression& part) const;
  std::string cpp_body(const Expr& formula, const Subexpressions& parts,
                       const std::string& type) const;
  std::string number(const mpz_class& integer) const;
  std::string bracketed(const std::string& text) const;
  std::string sum(const std::vector<Expr>& terms) const;
  std::string product(const std::vector<Expr>& factors) const;
  std::string power(const Expr& base, const Expr& exponent) const;
  std::string call(const std::string& function, const std::vector<Expr>& arguments) const;
  bool may_be_complex(const Expr& formula) const;

  Format format_;
  std::set<std::string> complex_;
  std::map<std::string, std::string> symbols_;
  /// Those that the language does not have.
  std::map<std::string, std::string> functions_;
};

struct NamedFormula {
  /// An identifier, such as "me2".
  std::string name;
  Expr formula;
  Subexpressions subexpressions = {};
};

/// A whole file that defines the formulas, with `title` above and `notes` below as comments.
std::string formula_file(Format format, const std::string& title,
                         const std::vector<NamedFormula>& formulas,
                         const std::vector<std::string>& notes = {});

}  // namespace helicheck
