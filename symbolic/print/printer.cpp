#include "symbolic/print/printer.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "symbolic/print/latex_display.h"
#include "symbolic/print/spelling.h"

namespace helicheck {
namespace {

using Kind = Expr::Kind;

/// What some formulas are made of.
struct Inventory {
  std::set<std::string> symbols;
  /// Those of which a real part, an imaginary part or the conjugate is taken.
  std::set<std::string> complex_symbols;
  /// Those that stand outside of every real part, imaginary part and conjugate.
  std::set<std::string> bare_symbols;
  /// With the number of their arguments.
  std::map<std::string, std::size_t> functions;
  bool complex = false;

  explicit Inventory(const std::vector<Expr>& formulas) {
    for (const Expr& formula : formulas) add(formula);
  }

  void add(const Expr& formula, bool bare = true) {
    const std::string& name = formula.name();
    if (formula.kind() == Kind::symbol) symbols.insert(name);
    if (formula.kind() == Kind::symbol && bare) bare_symbols.insert(name);
    if (formula.kind() == Kind::imaginary_unit || name == "conj") complex = true;
    if (formula.kind() == Kind::call) {
      functions[name] = formula.operands().size();
      const bool of_complex = name == "re" || name == "im" || name == "conj";
      if (of_complex) complex_symbols.insert(formula.operands()[0].name());
      bare = bare && !of_complex;
    }
    for (const Expr& operand : formula.operands()) add(operand, bare);
  }
};

std::vector<Expr> with_values_of(const Subexpressions& subexpressions, std::vector<Expr> formulas) {
  for (const Subexpression& part : subexpressions) formulas.push_back(part.value);
  return formulas;
}

bool is_reciprocal(const Expr& formula) {
  return formula.kind() == Kind::power && formula.operands()[1].is_number() &&
         formula.operands()[1].number() < 0;
}

std::string listed(const std::map<std::string, std::string>& spellings) {
  std::vector<std::string> names;
  names.reserve(spellings.size());
  for (const auto& [name, spelled] : spellings) names.push_back(spelled);
  return joined(names, ", ");
}

}  // namespace

const std::vector<std::string>& format_names() {
  static const std::vector<std::string> names{"text", "latex", "mathematica",
                                              "form", "cpp",   "python"};
  return names;
}

Format format_named(const std::string& name) {
  const auto found = std::ranges::find(format_names(), name);
  if (found == format_names().end()) throw InputError(unknown_name("format", name, format_names()));
  return static_cast<Format>(found - format_names().begin());
}

Printer::Printer(Format format, const std::vector<Expr>& formulas, std::set<std::string> reserved,
                 std::set<std::string> complex)
    : format_(format), complex_(std::move(complex)) {
  const Inventory inventory(formulas);
  // In text every other name stays as it is, so those that change must keep clear of all of them.
  if (format == Format::text) reserved.insert(inventory.symbols.begin(), inventory.symbols.end());
  for (const std::string& name : inventory.symbols) {
    symbols_[name] = spelled_name(format, name, reserved);
  }
  for (const auto& [name, count] : inventory.functions) {
    if (!built_in_function(format, name)) functions_[name] = spelled_name(format, name, reserved);
  }
}

/// Python's functions are those of cmath, which give complex numbers.
bool Printer::may_be_complex(const Expr& formula) const {
  if (formula.kind() == Kind::symbol) return complex_.contains(formula.name());
  const std::string& name = formula.name();
  if (formula.kind() == Kind::call)
    return name != "re" && name != "im" && name != "abs" && !functions_.contains(name);
  return formula.kind() == Kind::imaginary_unit ||
         std::ranges::any_of(formula.operands(), [&](const Expr& e) { return may_be_complex(e); });
}

std::string Printer::number(const mpz_class& integer) const {
  return integer.get_str() + (format_ == Format::cpp ? ".0" : "");
}

std::string Printer::bracketed(const std::string& text) const {
  return format_ == Format::latex ? "\\left(" + text + "\\right)" : '(' + text + ')';
}

std::string Printer::factor(const Expr& formula) const {
  return formula.kind() == Kind::sum ? bracketed(expression(formula)) : expression(formula);
}

std::string Printer::exponent(const Expr& formula) const {
  return formula.is_number() ? to_string(formula) : expression(formula);
}

std::string Printer::function_name(const std::string& function) const {
  const auto own = built_in_function(format_, function);
  return own ? *own : functions_.at(function);
}

std::string Printer::sum(const std::vector<Expr>& terms) const {
  constexpr std::size_t longest_python_sum = 100;  // its compiler recurses once for each term
  std::vector<std::string> texts;
  texts.reserve(terms.size());
  for (const Expr& term : terms) texts.push_back(expression(term));
  if (format_ == Format::python && terms.size() > longest_python_sum) {
    return "sum([" + joined(texts, ", ") + "])";
  }
  // 1 - x reads better than -x + 1.
  if (texts.front().starts_with('-') && terms.back().is_number() && terms.back().number() > 0) {
    std::rotate(texts.begin(), texts.end() - 1, texts.end());
  }
  return replaced(joined(texts, " + "), " + -", " - ");
}

std::string Printer::product(const std::vector<Expr>& factors) const {
  std::string sign;
  std::vector<Expr> above;
  std::vector<Expr> below;
  for (const Expr& part : factors) {
    if (part.is_number()) {
      if (part.number() < 0) sign = "-";
      if (abs(part.number().get_num()) != 1)
        above.emplace_back(Rational(abs(part.number().get_num())));
      if (part.number().get_den() != 1) below.emplace_back(Rational(part.number().get_den()));
    } else if (is_reciprocal(part)) {
      below.push_back(pow(part.operands()[0], -part.operands()[1]));
    } else {
      above.push_back(part);
    }
  }
  const bool latex = format_ == Format::latex;
  const auto side = [&](const std::vector<Expr>& parts) {
    if (parts.empty()) return number(1);
    if (latex && parts.size() == 1 && !below.empty()) return expression(parts[0]);
    std::vector<std::string> texts;
    texts.reserve(parts.size());
    for (const Expr& part : parts) texts.push_back(factor(part));
    return joined(texts, latex ? "\\," : "*");
  };
  if (below.empty()) return sign + side(above);
  if (latex) return fmt::format("{}\\frac{{{}}}{{{}}}", sign, side(above), side(below));
  const bool single = below.size() == 1 && below[0].kind() != Kind::product;
  return sign + side(above) + '/' + (single ? side(below) : bracketed(side(below)));
}

std::string Printer::power(const Expr& base, const Expr& exponent) const {
  const auto atom = [&](const Expr& part) {
    const bool bare = part.is_number() ? part.integer().value_or(-1) >= 0
                                       : part.operands().empty() || part.kind() == Kind::call;
    return bare ? expression(part) : bracketed(expression(part));
  };
  const bool root = !exponent.integer() && (2 * exponent).integer();
  if (exponent == fraction(1, 2)) return call("sqrt", {base});
  if (format_ == Format::latex)
    return fmt::format("{{{}}}^{{{}}}", atom(base), this->exponent(exponent));
  const Expr times = root ? 2 * exponent : exponent;
  const std::string lower = root ? call("sqrt", {base}) : atom(base);
  if (format_ == Format::cpp) {
    return fmt::format("std::pow({}, {})", root ? lower : expression(base),
                       times.integer() ? to_string(times) : expression(times));
  }
  return lower + (format_ == Format::python ? "**" : "^") + atom(times);
}

std::string Printer::call(const std::string& function, const std::vector<Expr>& arguments) const {
  std::vector<std::string> texts;
  texts.reserve(arguments.size());
  for (const Expr& argument : arguments) texts.push_back(expression(argument));
  const std::string list = joined(texts, ", ");
  const std::string name = function_name(function);
  if (format_ == Format::mathematica) return name + '[' + list + ']';
  if (format_ == Format::latex && function == "sqrt") return name + '{' + list + '}';
  if (format_ == Format::python && function == "sqrt" && may_be_complex(arguments[0]))
    return "cmath.sqrt" + bracketed(list);
  return name + bracketed(list);
}

std::string Printer::expression(const Expr& formula) const {
  const auto column = static_cast<std::size_t>(format_);
  switch (formula.kind()) {
    case Kind::number:
      return formula.number().get_den() == 1 ? number(formula.number().get_num())
                                             : product({formula});
    case Kind::imaginary_unit:
      return std::array{"I", "i", "I", "i_", "I", "1j"}[column];
    case Kind::pi:
      return std::array{"pi", "\\pi", "Pi", "pi", "pi", "pi"}[column];
    case Kind::symbol:
      return symbols_.at(formula.name());
    case Kind::sum:
      return sum(formula.operands());
    case Kind::product:
      return product(formula.operands());
    case Kind::power:
      if (is_reciprocal(formula)) return product({formula});
      return power(formula.operands()[0], formula.operands()[1]);
    case Kind::call:
      break;
  }
  return call(formula.name(), formula.operands());
}

std::string Printer::comment(const std::string& text) const {
  std::string line = text;
  // A backslash would carry a C++ comment on to the next line.
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == '\\'; }, ' ');
  // Python would take these in the first lines for the encoding of the file.
  if (format_ == Format::python)
    line = replaced(replaced(line, "coding:", "coding :"), "coding=", "coding =");
  if (format_ == Format::mathematica) {
    return "(* " + replaced(replaced(line, "*)", "* )"), "(*", "( *") + " *)\n";
  }
  return std::array{"", "% ", "", "* ", "// ", "# "}[static_cast<int>(format_)] + line + '\n';
}

std::string Printer::preamble() const {
  switch (format_) {
    case Format::cpp:
      return "#include <cmath>\n#include <complex>\n\n"
             "constexpr double pi = 3.14159265358979323846;\n"
             "constexpr std::complex<double> I(0.0, 1.0);\n";
    case Format::python:
      return "import cmath\nimport math\nfrom math import pi, sqrt\n";
    case Format::form:
      return "Symbols pi" + (symbols_.empty() ? "" : ", " + listed(symbols_)) + ";\n" +
             (functions_.empty() ? "" : "CFunctions " + listed(functions_) + ";\n");
    case Format::text:
    case Format::latex:
    case Format::mathematica:
      break;
  }
  return "";
}

std::string Printer::arguments(const std::vector<Expr>& formulas,
                               const Subexpressions& local) const {
  Inventory inventory(with_values_of(local, formulas));
  for (const Subexpression& part : local) inventory.symbols.erase(part.name);
  const bool typed = format_ == Format::cpp;
  std::vector<std::string> list;
  for (const std::string& name : inventory.symbols) {
    const bool complex = complex_.contains(name) || inventory.complex_symbols.contains(name);
    const char* type = complex ? "std::complex<double> " : "double ";
    list.push_back((typed ? type : "") + symbols_.at(name));
  }
  for (const auto& [name, count] : inventory.functions) {
    if (!functions_.contains(name)) continue;
    const std::string types = joined(std::vector<std::string>(count, "double"), ", ");
    list.push_back(typed ? fmt::format("double (*{})({})", functions_.at(name), types)
                         : functions_.at(name));
  }
  return joined(list, ", ");
}

std::string Printer::assignment(const Subexpression& part) const {
  const std::string& name = symbols_.at(part.name);
  switch (format_) {
    case Format::text:
    case Format::mathematica:
      return definition(name, part.value);
    case Format::latex:
      return latex_display(name, "=", latex_pieces(*this, part.value));
    case Format::form:
      // FORM would multiply out an expression wherever it is used, so the name stays a symbol.
      return definition('[' + name + ']', part.value);
    case Format::cpp:
      return fmt::format("    {} = {};\n", name, expression(part.value));
    case Format::python:
      break;
  }
  return fmt::format("    {} = {}\n", name, expression(part.value));
}

/// The time that a compiler takes grows much faster than the length of a function. So the
/// subexpressions are kept in an array, and computed in short blocks.
std::string Printer::cpp_body(const Expr& formula, const Subexpressions& parts,
                              const std::string& type) const {
  constexpr std::size_t lines_of_a_block = 25;
  if (parts.empty()) return fmt::format("  return {};\n", expression(formula));
  std::set<std::string> taken;
  for (const auto& [name, spelled] : symbols_) taken.insert(spelled);
  const std::string array = spelled_name(format_, "x", taken);
  Printer in_array = *this;
  for (std::size_t k = 0; k < parts.size(); ++k)
    in_array.symbols_[parts[k].name] = fmt::format("{}[{}]", array, k + 1);
  std::string text = fmt::format("  {} {}[{}];\n", type, array, parts.size() + 1);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (k % lines_of_a_block == 0) text += "  [&] {\n";
    text += in_array.assignment(parts[k]);
    if ((k + 1) % lines_of_a_block == 0 || k + 1 == parts.size()) text += "  }();\n";
  }
  return text + in_array.cpp_body(formula, {}, type);
}

std::string Printer::definition(const std::string& name, const Expr& formula,
                                const Subexpressions& subexpressions) const {
  const auto before = [&] {
    std::string text;
    for (const Subexpression& part : subexpressions) text += assignment(part);
    return text;
  };
  const std::string value = expression(formula);
  switch (format_) {
    case Format::text:
      return before() + fmt::format("{} = {}\n", name == "me2" ? "|M|^2" : name, value);
    case Format::latex: {
      std::set<std::string> taken;
      return before() +
             latex_display(spelled_name(format_, name, taken), "=", latex_pieces(*this, formula));
    }
    case Format::mathematica:
      return before() + fmt::format("{} = {};\n", name, value);
    case Format::form:
      return before() + fmt::format("Local {} = {};\n", name, value);
    case Format::cpp: {
      const bool complex = Inventory(with_values_of(subexpressions, {formula})).complex;
      const std::string type = complex ? "std::complex<double>" : "double";
      return fmt::format("\n{} {}({}) {{\n{}}}\n", type, name, arguments({formula}, subexpressions),
                         cpp_body(formula, subexpressions, type));
    }
    case Format::python:
      break;
  }
  return fmt::format("\n\ndef {}({}):\n{}    return {}\n", name,
                     arguments({formula}, subexpressions), before(), value);
}

std::string formula_file(Format format, const std::string& title,
                         const std::vector<NamedFormula>& formulas,
                         const std::vector<std::string>& notes) {
  std::vector<Expr> values;
  std::set<std::string> names;
  for (const auto& [name, formula, subexpressions] : formulas) {
    values = with_values_of(subexpressions, std::move(values));
    values.push_back(formula);
    names.insert(name);
  }
  // A derived formula is real, and has a complex symbol only inside its parts.
  const Inventory inventory(values);
  std::set<std::string> complex = inventory.symbols;
  std::erase_if(complex, [&](const std::string& s) { return inventory.bare_symbols.contains(s); });
  const Printer printer(format, values, names, complex);
  std::string text = printer.comment(title) + printer.preamble();
  for (const auto& [name, formula, subexpressions] : formulas)
    text += printer.definition(name, formula, subexpressions);
  if (!notes.empty()) text += '\n';
  for (const std::string& note : notes) text += printer.comment(note);
  return text + (format == Format::form ? "Print;\n.end\n" : "");
}

}  // namespace helicheck
