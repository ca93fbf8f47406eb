#include "model/ufo/formulas.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "model/formula_syntax.h"
#include "model/values.h"

namespace helicheck::ufo {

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

FormulaReader::FormulaReader(const Declarations& declarations, std::vector<std::string>& warnings)
    : warnings_(warnings) {
  for (const Value* function : declarations.all("Function"))
    scope_.functions[function->string("name")] = function;
  for (const Value* parameter : declarations.all("Parameter"))
    parameter_objects_.emplace(parameter->string("name"), parameter);
}

void FormulaReader::declare(const std::string& name, int rounded_digits) {
  scope_.parameters[name] = {.rounded_digits = rounded_digits};
}

void FormulaReader::follow_inputs(Parameters& parameters) {
  for (const Parameter& parameter : parameters.all()) {
    PythonNumber& number = scope_.parameters.at(parameter.name).number;
    if (parameter.input) {
      number = PythonNumber::of_real(parameter.value.number());
      continue;
    }
    const Value& object = *parameter_objects_.at(parameter.name);
    PythonTranslation translation(scope_);
    const PythonFormula formula = translated(*object.find("value"), object, translation);
    number = formula.number;
    parameters.set(parameter.name, formula.exact);
    const Value* type = object.find("type");
    if (type != nullptr && type->text == "real" && number.is_plainly_complex()) {
      warn(object,
           "it is declared real, but is complex with these inputs. Its imaginary part is kept, as "
           "in Python; generated Fortran drops it");
    }
  }
}

Formula FormulaReader::read(const Value& source, const Value& owner) const {
  PythonTranslation translation(scope_);
  Formula formula{translated(source, owner, translation).exact,
                  rounded_digits_in(source.kind == Value::Kind::number ? to_string(source.number)
                                                                       : source.text)};
  for (const std::string& name : translation.used())
    formula.rounded_digits =
        coarser(formula.rounded_digits, scope_.parameters.at(name).rounded_digits);
  return formula;
}

std::optional<std::string> FormulaReader::undeclared_in(const Value& parameter) const {
  const Value* source = parameter.find("value");
  if (source == nullptr || source->kind != Value::Kind::string) return std::nullopt;
  const Syntax syntax = syntax_of(*source, parameter);
  for (std::vector<const Syntax*> nodes{&syntax}; !nodes.empty();) {
    const Syntax& node = *nodes.back();
    nodes.pop_back();
    if (node.kind == Syntax::Kind::name && node.name != "ZERO" && !is_declared(node.name) &&
        parameter_objects_.contains(node.name))
      return node.name;
    for (const Syntax& operand : node.operands) nodes.push_back(&operand);
  }
  return std::nullopt;
}

Syntax FormulaReader::syntax_of(const Value& source, const Value& owner) {
  return parse_syntax(owner.as_string(source, "value"),
                      fmt::format("{}, in {}", owner.place, owner.title()), Dialect::python);
}

PythonFormula FormulaReader::translated(const Value& source, const Value& owner,
                                        PythonTranslation& translation) const {
  if (source.kind == Value::Kind::number)
    return {source.number, PythonNumber::of_real(source.number)};
  const Syntax syntax = syntax_of(source, owner);
  try {
    PythonFormula formula = translation.of(syntax);
    // The width of a closed channel is the root of a negative number, and is never used.
    if (owner.text != "Decay") {
      for (const std::string& note : translation.notes()) warn(owner, note);
    }
    return formula;
  } catch (const InputError& error) {
    owner.refuse(error.what());
  }
}

Expr FormulaReader::symbol(const std::string& name) const {
  return PythonTranslation(scope_).of({.kind = Syntax::Kind::name, .name = name}).exact;
}

std::optional<Expr> FormulaReader::call(const std::string& name,
                                        const std::vector<Expr>& operands) const {
  const bool is_operator = name == "if" || name == "and" || name == "or" || operands.size() == 2;
  if (is_operator && is_known_function(name, operands.size())) return Expr::call(name, operands);
  std::vector<PythonFormula> formulas;
  formulas.reserve(operands.size());
  for (const Expr& operand : operands) formulas.push_back({operand});
  const auto value = PythonTranslation(scope_).call(name, formulas);
  return value ? std::optional(value->exact) : std::nullopt;
}

void FormulaReader::warn(const Value& owner, const std::string& message) const {
  std::string warning = fmt::format("{}, in {}: {}", owner.place, owner.title(), message);
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(std::move(warning));
}

}  // namespace helicheck::ufo
