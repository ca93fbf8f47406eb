#include "model/ufo/python_formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "model/values.h"

namespace helicheck::ufo {
namespace {

/// Functions of Python, and those that a model may use without defining them, in terms of the
/// elementary ones. The key is the name and the number of arguments, which are x and y.
const std::map<std::pair<std::string, std::size_t>, Syntax>& composite_functions() {
  const auto python = [](const char* text) { return parse_syntax(text, "", Dialect::python); };
  static const std::map<std::pair<std::string, std::size_t>, Syntax> table{
      {{"re", 1}, python("x.real")},
      {{"im", 1}, python("x.imag")},
      {{"conj", 1}, python("x.conjugate()")},
      {{"complexconjugate", 1}, python("x.conjugate()")},
      {{"arg", 1}, python("cmath.phase(x)")},
      {{"sec", 1}, python("1./cmath.cos(x)")},
      {{"csc", 1}, python("1./cmath.sin(x)")},
      {{"cot", 1}, python("cmath.cos(x)/cmath.sin(x)")},
      {{"asec", 1}, python("cmath.acos(1./x)")},
      {{"acsc", 1}, python("cmath.asin(1./x)")},
      {{"log", 2}, python("cmath.log(x)/cmath.log(y)")},
      {{"log2", 1}, python("cmath.log(x)/cmath.log(2)")},
      {{"rect", 2}, python("complex(x*math.cos(y), x*math.sin(y))")},
      {{"atan2", 2}, python("cmath.phase(complex(y, x))")},
      {{"hypot", 2}, python("abs(complex(x, y))")},
      {{"pow", 2}, python("x**y")},
      {{"float", 1}, python("1.*x")},
      {{"fabs", 1}, python("abs(1.*x)")},
      {{"ceil", 1}, python("-math.floor(-x)")},
      {{"int", 1}, python("math.floor(x) if x >= 0 else math.ceil(x)")},
      {{"min", 2}, python("y if y < x else x")},
      {{"max", 2}, python("y if y > x else x")},
  };
  return table;
}

bool is_elementary(const std::string& name, std::size_t arguments) {
  if (name == "complex") return arguments == 1 || arguments == 2;
  return arguments == 1 && (name == "sqrt" || name == "log10" || name == "phase" ||
                            name.starts_with('.') || has_function_value(name, 1));
}

Expr conjugate(const Expr& z) { return Expr::call("conj", {z}); }

Expr exact_function(const std::string& name, std::vector<Expr> arguments) {
  if (name == "log10") return Expr::call("log", arguments) / Expr::call("log", {10});
  return formula_of_node({.kind = Syntax::Kind::call, .name = name == "phase" ? "arg" : name},
                         std::move(arguments), Dialect::python);
}

template <class Part>
std::vector<Part> parts_of(const std::vector<PythonFormula>& formulas, Part PythonFormula::* part) {
  std::vector<Part> parts;
  parts.reserve(formulas.size());
  for (const PythonFormula& formula : formulas) parts.push_back(formula.*part);
  return parts;
}

/// Numbers and i, added and multiplied.
bool is_literal(const Expr& expr) {
  if (expr.is_number() || expr == Expr::i()) return true;
  return (expr.kind() == Expr::Kind::sum || expr.kind() == Expr::Kind::product) &&
         std::ranges::all_of(expr.operands(), is_literal);
}

bool is_truthy(const Expr& constant) { return is_true(exact_value(constant, nullptr)); }

/// A condition on plain numbers is decided at once, so that a branch that is not taken may divide
/// by zero.
Expr decided_if_plain(const Expr& condition, const std::vector<Expr>& operands) {
  if (!std::ranges::all_of(operands, is_literal)) return condition;
  return is_truthy(condition) ? 1 : 0;
}

std::vector<std::string> argument_names(const Value& function) {
  const Value* given = function.find("arguments");
  if (given != nullptr && given->kind == Value::Kind::string) return {given->text};
  std::vector<std::string> names;
  for (const Value* name : function.list("arguments"))
    names.push_back(function.as_string(*name, "arguments"));
  return names;
}

}  // namespace

PythonFormula PythonTranslation::of(const Syntax& node, const Arguments& arguments) {
  ++nodes_;
  if (node.kind == Syntax::Kind::name) return named(node, arguments);
  if (node.kind == Syntax::Kind::conditional) return conditional(node, arguments);
  if (node.kind == Syntax::Kind::conjunction || node.kind == Syntax::Kind::disjunction)
    return short_circuit(node, arguments);
  std::vector<PythonFormula> operands;
  operands.reserve(node.operands.size());
  for (const Syntax& operand : node.operands) operands.push_back(of(operand, arguments));
  if (node.kind != Syntax::Kind::call) return operation(node, operands);
  if (auto value = call(node.name, operands)) return *value;
  throw InputError(
      fmt::format("unknown function {} of {} arguments", quoted_text(node.name), operands.size()));
}

PythonFormula PythonTranslation::named(const Syntax& node, const Arguments& arguments) {
  const std::string& name = node.name;
  if (const auto argument = arguments.find(name); argument != arguments.end()) {
    spend(argument->second.exact);
    return argument->second;
  }
  if (const auto symbol = scope_.parameters.find(name); symbol != scope_.parameters.end()) {
    used_.insert(name);
    return {Expr::symbol(name), symbol->second.number};
  }
  if (name == "ZERO") return {0, {PythonNumber::Type::real, 0}};
  if (name == "False") return {0, {PythonNumber::Type::integer, 0}};
  if (name == "True") return {1, {PythonNumber::Type::integer, 1}};
  if (name == "pi") return {Expr::pi(), {PythonNumber::Type::real, std::numbers::pi}};
  if (name.find('.') == std::string::npos)
    throw InputError("undefined symbol " + quoted_text(name));
  const double constant = name.ends_with(".e")     ? std::numbers::e
                          : name.ends_with(".tau") ? 2 * std::numbers::pi
                                                   : std::numbers::pi;
  return {formula_of_node(node, {}, Dialect::python), {PythonNumber::Type::real, constant}};
}

PythonFormula PythonTranslation::branch(const Syntax& node, const Arguments& arguments,
                                        bool skipped) {
  const bool outer = std::exchange(skipped_, skipped_ || skipped);
  PythonFormula value = of(node, arguments);
  skipped_ = outer;
  return value;
}

PythonFormula PythonTranslation::conditional(const Syntax& node, const Arguments& arguments) {
  const PythonFormula condition = of(node.operands[0], arguments);
  if (is_literal(condition.exact))
    return of(node.operands[is_truthy(condition.exact) ? 1 : 2], arguments);
  const bool is_open = !condition.number.is_known();
  const bool is_met = condition.number.is_true();
  return operation(node, {condition, branch(node.operands[1], arguments, is_open || !is_met),
                          branch(node.operands[2], arguments, is_open || is_met)});
}

PythonFormula PythonTranslation::short_circuit(const Syntax& node, const Arguments& arguments) {
  const bool stops_at = node.kind == Syntax::Kind::disjunction;
  std::vector<PythonFormula> operands;
  bool stopped = false;
  for (const Syntax& operand : node.operands) {
    const PythonFormula value = branch(operand, arguments, stopped);
    const bool is_plain = is_literal(value.exact);
    const bool is_last =
        &operand == &node.operands.back() || (is_plain && is_truthy(value.exact) == stops_at);
    if (is_last || !is_plain) operands.push_back(value);
    if (is_last) break;
    stopped = stopped || !value.number.is_known() || value.number.is_true() == stops_at;
  }
  return operands.size() == 1 ? operands[0] : operation(node, operands);
}

PythonFormula PythonTranslation::operation(const Syntax& node,
                                           const std::vector<PythonFormula>& operands) {
  std::vector<Expr> exact = parts_of(operands, &PythonFormula::exact);
  for (std::size_t i = 0; skipped_ && node.kind == Syntax::Kind::product && i < node.signs.size();
       ++i) {
    // A division by zero must fail only if its branch is taken, so 0 becomes sinh(0), which stays.
    if (node.signs[i] != "*" && exact[i + 1].is_zero()) exact[i + 1] = Expr::call("sinh", {0});
  }
  const std::vector<PythonNumber> numbers = parts_of(operands, &PythonFormula::number);
  PythonFormula result{formula_of_node(node, exact, Dialect::python),
                       python_operation(node, numbers)};
  // Python leaves a chain of comparisons at the first that fails.
  bool is_reached = !skipped_;
  for (std::size_t i = 0; i < node.signs.size(); ++i) {
    const std::string_view sign = node.signs[i];
    if (sign == "%" || (i > 0 && node.kind == Syntax::Kind::comparison)) spend(result.exact);
    const bool needs_order = sign[0] == '<' || sign[0] == '>' || sign == "//" || sign == "%";
    if (needs_order && is_reached &&
        (numbers[i].is_plainly_complex() || numbers[i + 1].is_plainly_complex())) {
      throw InputError(fmt::format("'{}' has no meaning for a number that is not real", sign));
    }
    if (node.kind == Syntax::Kind::comparison) {
      Syntax link{.kind = node.kind};
      link.signs = {sign};
      is_reached = is_reached && python_operation(link, {numbers[i], numbers[i + 1]}).is_true();
    }
  }
  if (node.kind == Syntax::Kind::comparison || node.kind == Syntax::Kind::inversion)
    result.exact = decided_if_plain(result.exact, exact);
  if (node.kind != Syntax::Kind::power) return result;
  if (node.signs[0] == "^") {
    if (std::max(numbers[0].type, numbers[1].type) == PythonNumber::Type::integer)
      throw InputError("between integers Python reads '^' as 'exclusive or': write ** for a power");
    notes_.insert("'^' is read as a power, which Python writes **");
  }
  if (!exact[1].integer() && noted_side("**", numbers[0]) == CutSide::below)
    result.exact = conjugate(pow(conjugate(exact[0]), conjugate(exact[1])));
  return result;
}

std::optional<PythonFormula> PythonTranslation::call(const std::string& name,
                                                     const std::vector<PythonFormula>& operands) {
  const auto defined = scope_.functions.find(name);
  // In the body of a model's own sqrt, that name is the usual function.
  if (defined == scope_.functions.end() ||
      std::ranges::count(open_functions_, defined->second) > 0) {
    if (auto value = library_function(name, operands)) return value;
  }
  if (defined == scope_.functions.end()) return std::nullopt;
  return model_function(*defined->second, operands);
}

PythonFormula PythonTranslation::model_function(const Value& function,
                                                const std::vector<PythonFormula>& operands) {
  const std::string& name = function.string("name");
  if (function.find("expression") == nullptr) {
    throw InputError(
        fmt::format("{} ({}) is more than one expression, and cannot be read without "
                    "running the model, which helicheck never does",
                    name, function.place));
  }
  const std::vector<std::string> names = argument_names(function);
  if (names.size() != operands.size()) {
    throw InputError(
        fmt::format("{} takes {} arguments, not {}", name, names.size(), operands.size()));
  }
  constexpr std::size_t most_open_calls = 10;
  if (open_functions_.size() >= most_open_calls) {
    throw InputError(
        fmt::format("calls of {} nest deeper than the limit of {}", name, most_open_calls));
  }
  Arguments arguments;
  for (std::size_t i = 0; i < names.size(); ++i) arguments.insert_or_assign(names[i], operands[i]);
  open_functions_.push_back(&function);
  PythonFormula value =
      of(parse_syntax(function.string("expression"), function.place, Dialect::python), arguments);
  open_functions_.pop_back();
  spend(value.exact);
  return value;
}

std::optional<PythonFormula> PythonTranslation::library_function(
    const std::string& name, const std::vector<PythonFormula>& operands) {
  const std::string bare = name.starts_with('.') ? name : name.substr(name.find('.') + 1);
  const auto composite = composite_functions().find({bare, operands.size()});
  PythonFormula value;
  if (composite != composite_functions().end()) {
    value = of(composite->second, {{"x", operands.front()}, {"y", operands.back()}});
  } else if (is_elementary(bare, operands.size())) {
    value = elementary_function(bare, operands);
  } else {
    return std::nullopt;
  }
  if (name.starts_with("math.") && value.number.type == PythonNumber::Type::complex) {
    const std::complex<double> z = value.number.value;
    value.number =
        z.imag() == 0 ? PythonNumber{PythonNumber::Type::real, z.real()} : PythonNumber();
  }
  return value;
}

PythonFormula PythonTranslation::elementary_function(const std::string& name,
                                                     const std::vector<PythonFormula>& operands) {
  const PythonNumber number = python_function(name, parts_of(operands, &PythonFormula::number));
  const Expr& z = operands[0].exact;
  if (name == "phase" && !operands[0].number.is_true() && number.is_true()) {
    // The phase of a zero with a negative sign is pi or -pi.
    spend(z);
    const Expr of_zero = number.value.real() > 0 ? Expr::pi() : -Expr::pi();
    return {Expr::call("if", {z, exact_function(name, {z}), of_zero}), number};
  }
  switch (noted_side(name, operands[0].number)) {
    case CutSide::below: {
      const Expr mirrored = exact_function(name, {conjugate(z)});
      return {name == "phase" ? -mirrored : conjugate(mirrored), number};
    }
    case CutSide::left:
      return {-exact_function(name, {-z}), number};
    case CutSide::usual:
      break;
  }
  return {exact_function(name, parts_of(operands, &PythonFormula::exact)), number};
}

CutSide PythonTranslation::noted_side(const std::string& function, const PythonNumber& argument) {
  const CutSide side = cut_side(function, argument);
  const std::complex<double> z = argument.value;
  if (side != CutSide::usual && !skipped_ && z.real() * z.imag() == 0) {
    notes_.insert(
        fmt::format("the argument ({:g}{:+g}j) of {} lies on a branch cut, and its side is "
                    "taken from the sign of the zero, as in Python. Compiled code may differ",
                    z.real(), z.imag(), function));
  }
  return side;
}

/// Charges the whole tree of `expr`, in which shared branches count each time.
void PythonTranslation::spend(const Expr& expr, int depth) {
  if (++nodes_ > limits::formula_nodes || depth > 5 * limits::nesting) {
    throw InputError(fmt::format("the formula grows beyond the limit of {} operations or {} levels",
                                 limits::formula_nodes, 5 * limits::nesting));
  }
  for (const Expr& operand : expr.operands()) spend(operand, depth + 1);
}

}  // namespace helicheck::ufo
