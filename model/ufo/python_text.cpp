#include "model/ufo/python_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/error.h"
#include "base/text.h"
#include "model/vertex.h"

namespace helicheck::ufo {
namespace {

bool is_word_of(std::string_view list, std::string_view word) {
  return std::ranges::count(words(list), word) != 0;
}

class FormulaSpeller {
 public:
  explicit FormulaSpeller(const std::function<std::string(int, int)>& momentum_product)
      : momentum_product_(momentum_product) {}

  std::string text(const Expr& expr) const {
    switch (expr.kind()) {
      case Expr::Kind::imaginary_unit:
        return "complex(0,1)";
      case Expr::Kind::pi:
        return "cmath.pi";
      case Expr::Kind::symbol:
        return expr.name();
      case Expr::Kind::sum:
        return replaced(list(expr.operands(), " + "), " + -", " - ");
      case Expr::Kind::product:
        return quotient(expr.operands());
      case Expr::Kind::number:
      case Expr::Kind::power:
        return quotient({expr});
      case Expr::Kind::call:
        break;
    }
    const auto legs = legs_of_momentum_product(expr);
    return legs ? momentum_product_((*legs)[0], (*legs)[1]) : call(expr.name(), expr.operands());
  }

 private:
  std::string list(const std::vector<Expr>& operands, std::string_view separator) const {
    std::vector<std::string> texts;
    texts.reserve(operands.size());
    for (const Expr& operand : operands) texts.push_back(text(operand));
    return joined(texts, separator);
  }

  std::string atom(const Expr& expr) const {
    const bool bare = expr.is_number() ? expr.integer().value_or(-1) >= 0
                                       : expr.operands().empty() || expr.kind() == Expr::Kind::call;
    return bare ? text(expr) : '(' + text(expr) + ')';
  }

  std::string power(const Expr& base, const Expr& exponent) const {
    if (exponent == 1) return atom(base);
    if (exponent == fraction(1, 2)) return "cmath.sqrt(" + text(base) + ')';
    if (exponent.integer()) return atom(base) + "**" + to_string(exponent);
    // The root of a negative number is an error in Python 2, unless cmath takes it.
    if (const auto twice = (2 * exponent).integer())
      return fmt::format("(cmath.sqrt({}))**{}", text(base), *twice);
    return atom(base) + "**" + atom(exponent);
  }

  /// Whole numbers get a point, since Python 2 would round their quotient down.
  std::string quotient(const std::vector<Expr>& factors) const {
    std::string sign;
    std::vector<std::string> above;
    std::vector<std::string> below;
    for (const Expr& factor : factors) {
      if (factor.is_number()) {
        const Rational size = abs(factor.number());
        if (factor.number() < 0) sign = "-";
        if (size.get_num() != 1) above.push_back(size.get_num().get_str() + '.');
        if (size.get_den() != 1) below.push_back(size.get_den().get_str() + '.');
      } else if (factor.kind() != Expr::Kind::power) {
        above.push_back(atom(factor));
      } else if (const Expr& n = factor.operands()[1]; n.is_number() && n.number() < 0) {
        below.push_back(power(factor.operands()[0], -n));
      } else {
        above.push_back(power(factor.operands()[0], n));
      }
    }
    std::string result = sign + (above.empty() ? "1." : joined(above, "*"));
    if (below.empty()) return result;
    return result + (below.size() == 1 ? '/' + below[0] : "/(" + joined(below, "*") + ')');
  }

  std::string call(const std::string& name, const std::vector<Expr>& operands) const {
    if (name == "if") {
      return fmt::format("({} if {} else {})", text(operands[1]), text(operands[0]),
                         text(operands[2]));
    }
    if (is_word_of("< <= > >= == != and or", name))
      return '(' + list(operands, ' ' + name + ' ') + ')';
    const std::string argument = list(operands, ",");
    if (name == "not") return "(not " + argument + ')';
    if (name == "conj") return "complexconjugate(" + argument + ')';
    if (name == "arg") return "im(cmath.log(" + argument + "))";
    if (name == "sign") return fmt::format("(re({0})/abs(re({0})))", argument);
    if (name == "cot") return fmt::format("(cmath.cos({0})/cmath.sin({0}))", argument);
    if (name == "sec" || name == "csc")
      return fmt::format("(1./cmath.{}({}))", name == "sec" ? "cos" : "sin", argument);
    if (name == "asec" || name == "acsc")
      return fmt::format("cmath.{}(1./({}))", name == "asec" ? "acos" : "asin", argument);
    if (is_word_of("re im abs Mass OverMass2 Width", name)) return name + '(' + argument + ')';
    if (is_word_of("exp log sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh", name))
      return "cmath." + name + '(' + argument + ')';
    throw Unsupported(fmt::format("the function {} cannot be exported", quoted_text(name)));
  }

  const std::function<std::string(int, int)>& momentum_product_;
};

}  // namespace

std::string python_string(std::string_view text) {
  std::string literal = "'";
  for (const char letter : text) {
    if (letter == '\\' || letter == '\'') literal += '\\';
    literal += letter == '\n' ? "\\n" : letter == '\r' ? "\\r" : std::string(1, letter);
  }
  return literal + '\'';
}

std::string python_list(const std::vector<std::string>& items) {
  return "[ " + joined(items, ", ") + " ]";
}

std::string python_number(const Rational& number) {
  const std::string text = to_string(number);
  return text.find('/') != std::string::npos ? text + '.' : text;
}

std::string python_declaration(const std::string& variable, const std::string& type,
                               const PythonFields& fields) {
  const std::string opening = fmt::format("{} = {}(", variable, type);
  std::vector<std::string> lines;
  for (const auto& [key, value] : fields) lines.push_back(fmt::format("{} = {}", key, value));
  return opening + joined(lines, ",\n" + std::string(opening.size(), ' ')) + ")\n\n";
}

std::string python_variable(const std::string& name, std::set<std::string>& taken) {
  std::string variable = name.empty() || ascii::is_digit(name[0]) ? "x" : "";
  for (const char letter : name) {
    variable += in_name(letter) ? std::string{letter}
                : letter == '+' ? "__plus__"
                : letter == '-' ? "__minus__"
                : letter == '~' ? "__tilde__"
                                : fmt::format("__{:x}__", static_cast<unsigned char>(letter));
  }
  constexpr std::string_view keywords =
      "False None True and as assert async await break class continue def del elif else except "
      "exec finally for from global if import in is lambda nonlocal not or pass print raise return "
      "try while with yield __debug__";
  while (is_word_of(keywords, variable) || !taken.insert(variable).second) variable += '_';
  return variable;
}

std::string python_formula(const Expr& formula,
                           const std::function<std::string(int, int)>& momentum_product) {
  return FormulaSpeller(momentum_product).text(formula);
}

}  // namespace helicheck::ufo
