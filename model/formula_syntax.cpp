#include "model/formula_syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "base/ascii.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck {
namespace {

/// Recursive descent, with one function for each level of precedence.
class SyntaxParser {
 public:
  SyntaxParser(std::string_view text, Dialect dialect)
      : text_(plain_signs(text)), dialect_(dialect) {}

  Syntax whole() {
    Syntax result = conditional();
    skip_blanks();
    if (at_ < text_.size()) unexpected("an operator");
    return result;
  }

  std::size_t column() const { return at_ + 1; }

 private:
  using Kind = Syntax::Kind;
  using Signs = std::initializer_list<std::string_view>;

  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  void skip_blanks() {
    while (ascii::is_space(peek())) ++at_;
  }

  bool accept(std::string_view token) {
    skip_blanks();
    if (peek() != token[0] || text_.compare(at_, token.size(), token) != 0) return false;
    if (in_name(token.back()) && in_name(peek(token.size()))) return false;
    at_ += token.size();
    return true;
  }

  /// The one that was found, or else an empty text.
  std::string_view accept_any(Signs signs) {
    for (const std::string_view sign : signs) {
      if (accept(sign)) return sign;
    }
    return {};
  }

  void expect(std::string_view token) {
    if (!accept(token)) unexpected(quoted_text(token));
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    const std::string found = at_ < text_.size() ? quoted_text(text_.substr(at_)) : "the end";
    throw InputError(fmt::format("expected {} but found {}", wanted, found));
  }

  void descend() {
    if (++depth_ > limits::nesting)
      throw InputError(fmt::format("nested deeper than the limit of {}", limits::nesting));
  }

  Syntax deeper(Syntax (SyntaxParser::*level)()) {
    descend();
    Syntax result = (this->*level)();
    --depth_;
    return result;
  }

  template <class... Operands>
  Syntax node(Kind kind, Operands... operands) const {
    Syntax result{.kind = kind, .column = column()};
    (result.operands.push_back(std::move(operands)), ...);
    return result;
  }

  Syntax chain(Kind kind, Signs signs, Syntax (SyntaxParser::*operand)()) {
    Syntax first = (this->*operand)();
    std::string_view sign = accept_any(signs);
    if (sign.empty()) return first;
    Syntax result = node(kind, std::move(first));
    for (; !sign.empty(); sign = accept_any(signs)) {
      result.signs.push_back(sign);
      result.operands.push_back((this->*operand)());
    }
    result.column = column();
    return result;
  }

  Syntax conditional() {
    Syntax value = disjunction();
    if (!accept("if")) return value;
    Syntax condition = deeper(&SyntaxParser::disjunction);
    expect("else");
    Syntax otherwise = deeper(&SyntaxParser::conditional);
    return node(Kind::conditional, std::move(condition), std::move(value), std::move(otherwise));
  }

  Syntax disjunction() { return chain(Kind::disjunction, {"or"}, &SyntaxParser::conjunction); }
  Syntax conjunction() { return chain(Kind::conjunction, {"and"}, &SyntaxParser::inversion); }

  Syntax inversion() {
    return accept("not") ? node(Kind::inversion, deeper(&SyntaxParser::inversion)) : comparison();
  }

  Syntax comparison() {
    return chain(Kind::comparison, {"<=", ">=", "==", "!=", "<", ">"}, &SyntaxParser::sum);
  }

  Syntax sum() { return chain(Kind::sum, {"+", "-"}, &SyntaxParser::product); }

  Syntax product() {
    if (dialect_ == Dialect::user) return chain(Kind::product, {"*", "/"}, &SyntaxParser::factor);
    return chain(Kind::product, {"*", "//", "/", "%"}, &SyntaxParser::factor);
  }

  Syntax factor() { return deeper(&SyntaxParser::signed_power); }

  Syntax signed_power() {
    if (accept("-")) return node(Kind::negation, factor());
    if (accept("+")) return factor();
    Syntax base = with_attributes(primary());
    const std::string_view sign = accept_any({"**", "^"});
    if (sign.empty()) return base;
    Syntax power = node(Kind::power, std::move(base), factor());
    power.signs = {sign};
    return power;
  }

  Syntax with_attributes(Syntax value) {
    const bool typed = dialect_ == Dialect::user;
    if (!accept(".") && !(typed && accept("\u00B7"))) return value;
    Syntax call = node(Kind::call, std::move(value));
    const std::string_view attribute = accept_any({"real", "imag", "conjugate"});
    if (attribute.empty()) {
      if (!typed) unexpected("real, imag or conjugate()");
      call.name = "dot";
      call.operands.push_back(deeper(&SyntaxParser::primary));
      return call;
    }
    if (attribute == "conjugate") {
      expect("(");
      expect(")");
    }
    call.name = fmt::format(".{}", attribute);
    descend();
    Syntax result = with_attributes(std::move(call));
    --depth_;
    return result;
  }

  Syntax primary() {
    if (accept("(")) {
      Syntax inner = conditional();
      expect(")");
      return inner;
    }
    if (ascii::is_digit(peek()) || (peek() == '.' && ascii::is_digit(peek(1)))) return number();
    if (!in_name(peek())) unexpected("a number, a name or '('");
    return named();
  }

  Syntax number() {
    const bool in_python = dialect_ == Dialect::python;
    const std::size_t first = at_;
    while (ascii::is_digit(peek()) || peek() == '.' ||
           (in_python && peek() == '_' && ascii::is_digit(peek(1)))) {
      ++at_;
    }
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if (std::string_view("eEdD").find(peek()) != std::string_view::npos &&
        ascii::is_digit(peek(1 + sign))) {
      for (at_ += 1 + sign; ascii::is_digit(peek());) ++at_;
    }
    const std::string_view text = std::string_view(text_).substr(first, at_ - first);
    const bool is_whole = text.find_first_of(".eEdD") == std::string_view::npos;
    Syntax literal = node(is_whole ? Kind::integer : Kind::decimal);
    literal.number = in_python ? python_literal(text, "") : require_decimal(text, "");
    if (accept("j") || accept("J")) literal.kind = Kind::imaginary;
    return literal;
  }

  std::string identifier() {
    skip_blanks();
    const std::size_t first = at_;
    while (in_name(peek())) ++at_;
    return text_.substr(first, at_ - first);
  }

  Syntax named() {
    Syntax result = node(Kind::name);
    result.name = identifier();
    if ((result.name == "cmath" || result.name == "math") && accept("."))
      result.name += '.' + identifier();
    const std::string_view closing = accept("(")                                ? ")"
                                     : dialect_ == Dialect::user && accept("[") ? "]"
                                                                                : "";
    if (!closing.empty()) {
      result.kind = Kind::call;
      while (!accept(closing)) {
        result.operands.push_back(conditional());
        if (accept(",")) continue;
        expect(closing);
        break;
      }
    }
    result.column = column();
    return result;
  }

  std::string text_;
  Dialect dialect_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

Syntax parse_syntax(std::string_view text, std::string_view place, Dialect dialect) {
  SyntaxParser parser(text, dialect);
  heed_interrupt();
  try {
    return parser.whole();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, column {}", place, parser.column()), error.what());
  }
}

Rational python_literal(std::string_view text, std::string_view place) {
  const std::string digits = replaced(text, "_", "");
  Rational value = require_decimal(digits, place);
  if (digits.starts_with('0') && value > 7 && std::ranges::all_of(digits, ascii::is_digit)) {
    throw InputError(
        place,
        quoted_text(text) + " is octal in Python 2 and an error in Python 3: drop the leading 0");
  }
  return value;
}

}  // namespace helicheck
