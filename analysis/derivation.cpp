#include "analysis/derivation.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "analysis/named_symbols.h"
#include "base/error.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "model/width_scheme.h"
#include "numeric/kinematics/points.h"
#include "symbolic/formula/book_notation.h"
#include "symbolic/formula/typeset_text.h"
#include "symbolic/ginac/textbook.h"

namespace helicheck {
namespace {

/// Seeded points from just above the threshold to far above it.
std::vector<Momenta<Mp>> points_all_over(const Model& model, const Process& process) {
  constexpr int count = 240;
  const Kinematics kinematics(model, process);
  const std::vector<Mp> masses = kinematics.masses();
  const auto first_final = masses.begin() + process.incoming;
  const Mp threshold = std::max(std::accumulate(masses.begin(), first_final, Mp(0)),
                                std::accumulate(first_final, masses.end(), Mp(0)));
  std::vector<Momenta<Mp>> points;
  points.reserve(count);
  for (int i = 0; i < count; ++i) {
    const double excess_in_gev = std::pow(10.0, -3 + 9.0 * i / count);
    points.push_back(kinematics.random(to_rational(threshold + excess_in_gev), 1, i).momenta());
  }
  return points;
}

/// Whether a branch of the formula depends on the parameters alone.
bool has_fixed_branch(const Model& model, const Expr& formula) {
  const auto is_parameter = [&](const std::string& name) {
    return model.parameters.find(name) != nullptr;
  };
  if (formula.kind() == Expr::Kind::call && formula.name() == "if" && !formula.operands().empty() &&
      std::ranges::all_of(symbols_of(formula.operands()[0]), is_parameter)) {
    return true;
  }
  return std::ranges::any_of(formula.operands(),
                             [&](const Expr& operand) { return has_fixed_branch(model, operand); });
}

std::vector<std::string> unchecked_parts(const Model& model, const Expr& given) {
  std::vector<std::string> notes;
  for (const std::string& name : zero_parameters(model, symbols_of(given)))
    notes.push_back(
        fmt::format("{} is set to zero, so the terms that have it are not checked", name));
  if (has_fixed_branch(model, given))
    notes.emplace_back("of a conditional, only the branch for the present parameters is checked");
  return notes;
}

/// Gives errors in the formula their place. One that is too large stays Unsupported.
template <class Work>
auto at_place_of(const GivenFormula& given, const Work& work) {
  try {
    return work();
  } catch (const Unsupported& error) {
    throw Unsupported(given.place, error.what());
  } catch (const InputError& error) {
    throw InputError(given.place, error.what());
  }
}

Derivation formulas_of(const Model& model, const Process& process, bool with_widths, Method method,
                       Abbreviate when, bool may_vanish) {
  require_open(model, process);
  Derivation derivation;
  std::optional<Expr> by_ginac;
  try {
    if (method == Method::ginac) by_ginac = textbook_me2(model, process, with_widths);
  } catch (const NoDiagram&) {
    if (!may_vanish) throw;
  }
  if (process.incoming == 1 && process.legs() == 3)
    derivation.width = width_formula(model, process, by_ginac);
  if (!may_vanish || derivation.width != 0) {
    AbbreviatedFormula me2 = by_ginac
                                 ? AbbreviatedFormula{simplified_formula(model, process, *by_ginac)}
                                 : me2_of_any_size(model, process, with_widths, when);
    derivation.me2 = me2.formula;
    derivation.subexpressions = std::move(me2.subexpressions);
  }
  derivation.definitions = explain_names(model, process, derivation.me2, derivation.subexpressions);
  return derivation;
}

void add_comparison(Derivation& derivation, const Model& model, const Process& process,
                    const Expr& given, std::optional<Quantity> quantity) {
  const PointSupply points = [&] { return points_all_over(model, process); };
  const auto with = [&](const Expr& derived, const Subexpressions& parts = {}) {
    return compare_formulas(model, process, AbbreviatedFormula{derived, parts}, given, points);
  };
  if (quantity != Quantity::width)
    derivation.comparison = with(derivation.me2, derivation.subexpressions);
  if (!derivation.width || quantity == Quantity::me2) return;
  // The two differ in their dimension, so a formula that is wrong for one cannot be the other.
  const auto distance = [](const Comparison& comparison) {
    return std::pair(comparison.verdict, to_string(comparison.formula).size());
  };
  const Comparison of_width = with(*derivation.width);
  if (derivation.comparison && distance(*derivation.comparison) <= distance(of_width)) return;
  derivation.comparison = of_width;
  derivation.compared = Quantity::width;
}

/// From the left side of an equation.
std::optional<Quantity> quantity_named(const std::string& side) {
  std::string name = lowercase(side);
  for (const char* ornament : {"\\overline", "\\bar", "\\mathcal", "\\cal", "\\left", "\\right",
                               "\\", "{", "}", " ", "\t", "\n"})
    name = replaced(name, ornament, "");
  if (name == "|m|^2" || name == "|m|\u00B2" || name == "me2") return Quantity::me2;
  if (name == "width" || name == "gamma" || name == "\u0393") return Quantity::width;
  return std::nullopt;
}

}  // namespace

std::string to_string(Quantity quantity) { return quantity == Quantity::width ? "width" : "me2"; }

GivenFormula parse_given_formula(const Model& model, std::string text, const std::string& place) {
  const std::size_t equals = text.find('=');
  const auto quantity =
      equals == std::string::npos ? std::nullopt : quantity_named(text.substr(0, equals));
  // Blanks keep the columns in messages right.
  if (quantity) text.replace(0, equals + 1, equals + 1, ' ');
  const std::string plain = from_typeset_text(text, model.parameters, place);
  if (plain == text) return {parse_formula(text, place), quantity, place};
  const std::string reading(trimmed(plain));
  return {parse_formula(reading, fmt::format("{}, read as {}", place, quoted_text(reading))),
          quantity, place, reading};
}

Derivation derive(const Model& model, const Process& process,
                  const std::optional<GivenFormula>& given, bool with_widths, Method method,
                  Abbreviate when) {
  if (when == Abbreviate::always && method != Method::traces)
    throw InputError("--subexpressions", "does not go with --method ginac, which multiplies out");
  with_widths = with_widths || model.request.width_scheme != WidthScheme::s_channel;
  if (given && has_complex_masses(model)) {
    throw Unsupported(given->place,
                      "formulas cannot be compared under --width-scheme complex-mass, where the "
                      "parts of complex roots are separate symbols");
  }
  if (!given) return formulas_of(model, process, with_widths, method, when, false);
  const bool of_width = given->quantity == Quantity::width;
  if (of_width && (process.incoming != 1 || process.legs() != 3))
    throw InputError(given->place, "a width needs a decay into two particles");
  const auto translate = [&](const Model& into) {
    return at_place_of(*given, [&] { return from_book_notation(into, process, given->formula); });
  };
  const auto changed = with_named_symbols(model, process, symbols_of(translate(model).formula));
  const Model& symbolic = changed ? *changed : model;
  // Again, since p1.p2 and theta depend on the masses.
  const Translation translation = translate(symbolic);

  Derivation derivation = formulas_of(symbolic, process, with_widths, method, when, of_width);
  std::ranges::copy(translation.definitions, std::back_inserter(derivation.definitions));
  derivation.notes = unchecked_parts(symbolic, translation.formula);
  if (given->reading) derivation.notes.push_back("the given formula is read as " + *given->reading);
  at_place_of(*given, [&] {
    add_comparison(derivation, symbolic, process, translation.formula, given->quantity);
  });
  if (derivation.comparison->by_residues) {
    derivation.notes.emplace_back(
        "the formulas were not multiplied out, but compared by their exact values at random "
        "points, modulo three primes of 62 bits");
  }
  return derivation;
}

std::string formula_text(const Expr& formula) {
  return Printer(Format::text, {formula}).expression(formula);
}

std::vector<std::string> subexpression_lines(const Derivation& derivation) {
  std::vector<std::string> lines;
  lines.reserve(derivation.subexpressions.size());
  for (const auto& [name, value] : derivation.subexpressions)
    lines.push_back(name + " = " + formula_text(value));
  return lines;
}

std::string derivation_file(Format format, const Model& model, const Process& process,
                            const Derivation& derivation) {
  std::vector<NamedFormula> formulas{{"me2", derivation.me2, derivation.subexpressions}};
  if (derivation.width) formulas.push_back({"width", *derivation.width});
  std::vector<std::string> comments = derivation.definitions;
  for (const std::string& note : derivation.notes) comments.push_back("note: " + note);
  if (derivation.comparison) {
    comments.push_back(fmt::format("{}against the given formula: {}",
                                   derivation.compared == Quantity::width ? "the width " : "",
                                   to_string(*derivation.comparison)));
  }
  const std::string title = fmt::format("{} in the model {}, summed and averaged",
                                        to_string(model, process), model.request.name);
  return formula_file(format, title, formulas, comments);
}

}  // namespace helicheck
