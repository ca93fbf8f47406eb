#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/routes.h"
#include "symbolic/formula/formula.h"
#include "symbolic/print/printer.h"

namespace helicheck {

enum class Quantity : std::uint8_t { me2, width };

/// "me2" or "width"
std::string to_string(Quantity quantity);

/// What a user claims for a process.
struct GivenFormula {
  Expr formula;
  /// If it does not say, it is taken for the one that it comes closer to.
  std::optional<Quantity> quantity = {};
  /// For messages.
  std::string place = {};
  /// Its plain text, if it was written as in a book.
  std::optional<std::string> reading = {};
};

/// Reads a formula, which may begin with "|M|^2 =", "me2 =", "width =" or "Gamma =".
GivenFormula parse_given_formula(const Model& model, std::string text, const std::string& place);

struct Derivation {
  Expr me2;
  /// Of a two-body decay.
  std::optional<Expr> width = {};
  /// Of `me2`, if that is too large to multiply out.
  Subexpressions subexpressions = {};
  /// A line for each other name that is not an input parameter.
  std::vector<std::string> definitions = {};
  /// With the given formula.
  std::optional<Comparison> comparison = {};
  Quantity compared = Quantity::me2;
  /// What the comparison leaves unchecked.
  std::vector<std::string> notes = {};
};

/// The formulas of a process, which must be open. Each parameter that `given` names stays a symbol,
/// unless the user set it to zero. The method is traces or ginac.
Derivation derive(const Model& model, const Process& process,
                  const std::optional<GivenFormula>& given = {}, bool with_widths = false,
                  Method method = Method::traces, Abbreviate when = Abbreviate::if_too_large);

/// As parse_given_formula() reads it.
std::string formula_text(const Expr& formula);

/// "x1 = 1/(s12 - mz^2)" for each subexpression, in an order in which they can be computed.
std::vector<std::string> subexpression_lines(const Derivation& derivation);

/// A whole file with the formulas, and all else as comments.
std::string derivation_file(Format format, const Model& model, const Process& process,
                            const Derivation& derivation);

}  // namespace helicheck
