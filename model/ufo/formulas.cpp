#include "model/ufo/formulas.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "model/values.h"

namespace helicheck::ufo {
namespace {

/// Charges the whole tree of `expr`, in which shared branches count each time.
void spend(const Expr& expr, std::size_t& nodes, int depth = 0) {
  if (++nodes > limits::formula_nodes || depth > 5 * limits::nesting) {
    throw InputError(fmt::format("the formula grows beyond the limit of {} operations or {} levels",
                                 limits::formula_nodes, 5 * limits::nesting));
  }
  for (const Expr& operand : expr.operands()) spend(operand, nodes, depth + 1);
}

std::vector<std::string> argument_names(const Value& function) {
  const Value* given = function.find("arguments");
  if (given != nullptr && given->kind == Value::Kind::string) return {given->text};
  std::vector<std::string> names;
  for (const Value* name : function.list("arguments")) {
    names.push_back(function.as_string(*name, "arguments"));
  }
  return names;
}

}  // namespace

int rounded_digits_in(std::string_view text) {
  constexpr std::size_t fewest = 6;
  int result = 0;
  for (std::size_t point = text.find('.'); point != std::string_view::npos;
       point = text.find('.', point + 1)) {
    const std::size_t first = point == 0 ? 0 : text.find_last_not_of("0123456789", point - 1) + 1;
    const std::size_t end = std::min(text.find_first_not_of("0123456789", point + 1), text.size());
    std::string digits = replaced(text.substr(first, end - first), ".", "");
    digits.erase(0, digits.find_first_not_of('0'));
    digits.erase(digits.find_last_not_of('0') + 1);
    const bool whole =
        text.substr(point + 1, end - point - 1).find_first_not_of('0') == std::string_view::npos;
    const std::string leading = digits.substr(0, 12);
    const bool nearly_round =
        leading.find("0000") != std::string::npos || leading.find("9999") != std::string::npos;
    if (digits.size() >= fewest && !whole && !nearly_round) {
      // A longer decimal comes from a double, which holds no more.
      const bool from_double = digits.size() == 16 || digits.size() == 17;
      result = coarser(result, from_double ? 15 : static_cast<int>(digits.size()));
    }
  }
  return result;
}

int coarser(int digits, int other_digits) {
  return digits == 0 || other_digits == 0 ? digits + other_digits : std::min(digits, other_digits);
}

struct FormulaReader::Reading {
  int rounded_digits = 0;
  int open_calls = 0;
  std::size_t nodes = 0;
};

FormulaReader::FormulaReader(const Declarations& declarations) {
  for (const Value* function : declarations.all("Function")) {
    functions_[function->string("name")] = function;
  }
}

Formula FormulaReader::read(const Value& source, const Value& owner) const {
  if (source.kind == Value::Kind::number) {
    return {source.number, rounded_digits_in(to_string(source.number))};
  }
  const std::string& text = owner.as_string(source, "value");
  const Expr parsed =
      parse_formula(text, fmt::format("{}, in {}", owner.place, owner.title()), Dialect::python);
  try {
    Reading reading{.rounded_digits = rounded_digits_in(text)};
    const Expr value = resolved(parsed, {}, reading);
    return {value, reading.rounded_digits};
  } catch (const InputError& error) {
    owner.refuse(error.what());
  }
}

Expr FormulaReader::symbol(const std::string& name) const {
  Reading reading;
  return resolved(Expr::symbol(name), {}, reading);
}

std::optional<Expr> FormulaReader::call(const std::string& name,
                                        const std::vector<Expr>& operands) const {
  if (!functions_.contains(name) && !is_known_function(name, operands.size())) return std::nullopt;
  Reading reading;
  return applied(name, operands, reading);
}

Expr FormulaReader::resolved(const Expr& expr, const Arguments& arguments, Reading& reading) const {
  const std::string& name = expr.name();
  if (expr.kind() == Expr::Kind::symbol) {
    if (const auto argument = arguments.find(name); argument != arguments.end()) {
      spend(argument->second, reading.nodes);
      return argument->second;
    }
    if (is_declared(name)) {
      reading.rounded_digits = coarser(reading.rounded_digits, symbols_.at(name));
      return expr;
    }
    if (name == "ZERO" || name == "False") return 0;
    if (name == "True") return 1;
    if (name == "pi") return Expr::pi();
    throw InputError("undefined symbol " + quoted_text(name));
  }
  std::vector<Expr> operands;
  for (const Expr& operand : expr.operands())
    operands.push_back(resolved(operand, arguments, reading));
  if (expr.kind() == Expr::Kind::call) return applied(name, operands, reading);
  return with_operands(expr, std::move(operands));
}

Expr FormulaReader::applied(const std::string& name, const std::vector<Expr>& operands,
                            Reading& reading) const {
  const auto defined = functions_.find(name);
  if (is_known_function(name, operands.size())) return Expr::call(name, operands);
  if (defined == functions_.end()) {
    throw InputError(
        fmt::format("unknown function {} of {} arguments", quoted_text(name), operands.size()));
  }
  const Value& function = *defined->second;
  const std::vector<std::string> names = argument_names(function);
  if (names.size() != operands.size()) {
    throw InputError(
        fmt::format("{} takes {} arguments, not {}", name, names.size(), operands.size()));
  }
  constexpr int most_open_calls = 10;
  if (++reading.open_calls > most_open_calls) {
    throw InputError(
        fmt::format("calls of {} nest deeper than the limit of {}", name, most_open_calls));
  }
  Arguments arguments;
  for (std::size_t i = 0; i < names.size(); ++i) arguments[names[i]] = operands[i];
  const Expr body = parse_formula(function.string("expression"), function.place, Dialect::python);
  spend(body, reading.nodes);
  Expr value = resolved(body, arguments, reading);
  --reading.open_calls;
  return value;
}

}  // namespace helicheck::ufo
