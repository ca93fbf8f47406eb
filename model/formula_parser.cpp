#include "model/formula_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Recursive descent, with Python's order of operations.
class FormulaParser {
 public:
  FormulaParser(std::string_view text, Dialect dialect)
      : text_(plain_signs(text)), dialect_(dialect) {}

  Expr whole() {
    Expr result = conditional();
    skip_blanks();
    if (at_ < text_.size()) unexpected("an operator");
    return result;
  }

  std::size_t column() const { return at_ + 1; }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  void skip_blanks() {
    while (std::isspace(static_cast<unsigned char>(peek())) != 0) ++at_;
  }

  bool accept(std::string_view token) {
    skip_blanks();
    if (text_.compare(at_, token.size(), token) != 0) return false;
    if (in_name(token.back()) && in_name(peek(token.size()))) return false;
    at_ += token.size();
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) unexpected(quoted_text(token));
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    const std::string found = at_ < text_.size() ? quoted_text(text_.substr(at_)) : "the end";
    throw InputError(fmt::format("expected {} but found {}", wanted, found));
  }

  void descend() {
    if (++depth_ > limits::nesting) {
      throw InputError(fmt::format("nested deeper than the limit of {}", limits::nesting));
    }
  }

  Expr conditional() {
    Expr value = comparison();
    if (!accept("if")) return value;
    descend();
    const Expr condition = comparison();
    expect("else");
    const Expr otherwise = conditional();
    --depth_;
    return Expr::call("if", {condition, value, otherwise});
  }

  const char* relation() {
    for (const char* token : {"<=", ">=", "==", "!=", "<", ">"}) {
      if (accept(token)) return token;
    }
    return nullptr;
  }

  Expr comparison() {
    Expr left = sum();
    std::vector<Expr> chain;
    while (const char* token = relation()) {
      const Expr right = sum();
      chain.push_back(Expr::call(token, {left, right}));
      left = right;
    }
    if (chain.empty()) return left;
    return chain.size() == 1 ? chain[0] : Expr::call("and", chain);
  }

  Expr sum() {
    std::vector<Expr> terms{product()};
    for (bool plus = false; (plus = accept("+")) || accept("-");) {
      terms.push_back(plus ? product() : -product());
    }
    return terms.size() == 1 ? terms[0] : Expr::sum(terms);
  }

  Expr product() {
    std::vector<Expr> factors{signed_power()};
    for (bool times = false; (times = accept("*")) || accept("/");) {
      factors.push_back(times ? signed_power() : pow(signed_power(), -1));
    }
    return factors.size() == 1 ? factors[0] : Expr::product(factors);
  }

  Expr signed_power() {
    descend();
    Expr result = accept("-") ? -signed_power() : accept("+") ? signed_power() : power();
    --depth_;
    return result;
  }

  Expr power() {
    Expr base = with_attributes(primary());
    return accept("**") || accept("^") ? pow(base, signed_power()) : base;
  }

  Expr with_attributes(const Expr& value) {
    const char* function = accept(".real")          ? "re"
                           : accept(".imag")        ? "im"
                           : accept(".conjugate()") ? "conj"
                                                    : nullptr;
    if (function == nullptr) {
      const bool is_dot = dialect_ == Dialect::user && (accept(".") || accept("\u00B7"));
      return is_dot ? Expr::call("dot", {value, primary()}) : value;
    }
    descend();
    Expr result = with_attributes(Expr::call(function, {value}));
    --depth_;
    return result;
  }

  Expr primary() {
    if (accept("(")) {
      Expr inner = conditional();
      expect(")");
      return inner;
    }
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) return number();
    if (!in_name(peek())) unexpected("a number, a name or '('");
    return named();
  }

  Expr number() {
    const std::size_t first = at_;
    while (is_digit(peek()) || peek() == '.') ++at_;
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if (std::string_view("eEdD").find(peek()) != std::string_view::npos &&
        is_digit(peek(1 + sign))) {
      for (at_ += 1 + sign; is_digit(peek());) ++at_;
    }
    Expr value = require_decimal(std::string_view(text_).substr(first, at_ - first), "");
    return accept("j") || accept("J") ? value * Expr::i() : value;
  }

  std::string identifier() {
    const std::size_t first = at_;
    while (in_name(peek())) ++at_;
    return text_.substr(first, at_ - first);
  }

  Expr named() {
    std::string name = identifier();
    const bool from_library = (name == "cmath" || name == "math") && accept(".");
    if (from_library) name = identifier();
    const bool typed = dialect_ == Dialect::user;
    if (accept("(")) return applied(name, ")");
    if (typed && accept("[")) return applied(name, "]");
    if ((from_library || typed) && (name == "pi" || name == "Pi")) return Expr::pi();
    if (from_library && name == "e") return Expr::call("exp", {1});
    if (from_library) throw InputError(fmt::format("unknown constant {}", quoted_text(name)));
    return typed && name == "I" ? Expr::i() : Expr::symbol(name);
  }

  Expr applied(const std::string& name, std::string_view closing) {
    std::vector<Expr> arguments;
    if (!accept(closing)) {
      do {
        arguments.push_back(conditional());
      } while (accept(","));
      expect(closing);
    }
    const std::size_t count = arguments.size();
    if (count == 1 && (name == "sqrt" || (dialect_ == Dialect::user && name == "Sqrt"))) {
      return sqrt(arguments[0]);
    }
    if (count == 2 && name == "pow") return pow(arguments[0], arguments[1]);
    if (count == 1 && name == "complex") return arguments[0];
    if (count == 2 && name == "complex") return arguments[0] + Expr::i() * arguments[1];
    return Expr::call(name == "complexconjugate" ? "conj" : name, std::move(arguments));
  }

  std::string text_;
  Dialect dialect_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

Rational python_literal(std::string_view text, std::string_view place) {
  const std::string digits = replaced(text, "_", "");
  Rational value = require_decimal(digits, place);
  if (digits.starts_with('0') && value > 7 && std::ranges::all_of(digits, is_digit)) {
    throw InputError(
        place,
        quoted_text(text) + " is octal in Python 2 and an error in Python 3: drop the leading 0");
  }
  return value;
}

Expr parse_formula(std::string_view text, std::string_view place, Dialect dialect) {
  FormulaParser parser(text, dialect);
  try {
    return parser.whole();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, column {}", place, parser.column()), error.what());
  }
}

}  // namespace helicheck
