#include "symbolic/formula/typeset_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "base/ascii.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/functions.h"
#include "symbolic/formula/typeset_tokens.h"

namespace helicheck {
namespace {

/// Those that books print without parentheses.
bool takes_bare_argument(const std::string& name) {
  static const std::set<std::string> names{"sqrt", "log", "sin", "cos", "tan", "cot", "sec", "csc"};
  return names.contains(name);
}

/// Any other name before a bracket is a factor.
bool is_function_name(const std::string& name) {
  static const std::set<std::string> others{
      "sqrt", "Sqrt", "pow", "complex", "complexconjugate", "conjugate", "dot", "D", "ReD", "ImD"};
  // Gamma is a width, and gamma Euler's function.
  return others.contains(name) || name.find('.') != std::string::npos ||
         (name != "Gamma" && has_function_value(lowercase(name), 1));
}

bool is_momentum_name(const std::string& name) {
  const std::string bare = bare_name(name);
  return bare.size() == 2 && bare[0] == 'p' && ascii::is_digit(bare[1]);
}

class TypesetRewriter {
 public:
  explicit TypesetRewriter(std::vector<TypesetToken> tokens) : tokens_(std::move(tokens)) {}

  std::string whole() {
    std::string text = sequence().text;
    while (peek().kind != Kind::end) {
      text += take();
      text += sequence().text;
    }
    return text;
  }

 private:
  using Kind = TypesetToken::Kind;
  struct Piece {
    std::string text;
    /// A momentum, or a sum of them.
    bool is_vector = false;
  };

  const TypesetToken& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  std::string take() {
    const TypesetToken& token = peek();
    if (token.kind != Kind::end) ++next_;
    return token.blanks + token.text;
  }
  bool at_operand(std::size_t ahead = 0) const {
    const Kind kind = peek(ahead).kind;
    return kind == Kind::number || kind == Kind::name || kind == Kind::open ||
           kind == Kind::fraction;
  }

  /// Operands and signs, up to a closing bracket.
  Piece sequence() {
    Piece all;
    Piece last;
    bool after_operand = false;
    bool in_divisor = false;
    while (peek().kind != Kind::end && peek().kind != Kind::close) {
      if (at_operand()) {
        const bool is_number = peek().kind == Kind::number;
        Piece next = factor();
        if (after_operand)
          next.text = '*' + side_by_side(last.text, next.text, in_divisor, is_number);
        all.text += next.text;
        all.is_vector = all.is_vector || next.is_vector;
        last = std::move(next);
        after_operand = true;
      } else {
        if (after_operand) in_divisor = peek().text == "/";
        const bool is_dot = peek().kind == Kind::dot;
        all.text += take() + (is_dot ? "*" : "");
        after_operand = false;
      }
    }
    return all;
  }

  /// Gives the second factor.
  static std::string side_by_side(std::string_view first, std::string_view second, bool in_divisor,
                                  bool is_number) {
    const std::string left(trimmed(first.substr(first.starts_with('*') ? 1 : 0)));
    const std::string right(trimmed(second));
    if (in_divisor) {
      throw InputError(fmt::format(
          "{} can be read in two ways: write {} or {}", quoted_text('/' + left + ' ' + right),
          quoted_text("/(" + left + ' ' + right + ')'), quoted_text('/' + left + '*' + right)));
    }
    if (is_number)
      throw InputError(fmt::format("expected an operator in {}", quoted_text(left + ' ' + right)));
    return right;
  }

  /// With its power, and with the second momentum of a product.
  Piece factor() {
    if (++depth_ > limits::nesting)
      throw InputError(fmt::format("nested deeper than the limit of {}", limits::nesting));
    Piece piece = atom();
    while (at_operand(1) && (peek().text == "." || (peek().kind == Kind::dot && piece.is_vector))) {
      const bool is_centred = peek().kind == Kind::dot;
      const std::string sign = take();
      const Piece second = atom();
      const bool is_multiple = is_centred && !second.is_vector;
      piece = {piece.text + sign +
                   (is_multiple  ? "*"
                    : is_centred ? "."
                                 : "") +
                   second.text,
               is_multiple};
    }
    if (peek().kind == Kind::power) piece = {piece.text + exponent()};
    --depth_;
    return piece;
  }

  /// With its sign.
  std::string exponent() {
    std::string text = take();
    while (peek().text == "-" || peek().text == "+") text += take();
    return at_operand() ? text + factor().text : text;
  }

  Piece atom() {
    if (peek().kind == Kind::open) return group();
    if (peek().kind == Kind::fraction) {
      std::string text = take() + '(';
      for (const char* after : {"/", ")"}) {
        if (peek().text != "{") throw InputError("expected \\frac{...}{...}");
        text += group().text + after;
      }
      return {text};
    }
    const bool is_name = peek().kind == Kind::name;
    if (is_name && takes_bare_argument(peek().text) && peek(1).text != "(") return {printed_call()};
    const bool is_call = is_name && peek(1).kind == Kind::open && is_function_name(peek().text);
    const bool is_vector = is_name && is_momentum_name(peek().text);
    const std::string text = take();
    return is_call ? Piece{text + group().text} : Piece{text, is_vector};
  }

  Piece group() {
    constexpr std::string_view opening = "([{";
    constexpr std::string_view closing = ")]}";
    const std::string wanted{closing[opening.find(peek().text)]};
    const std::string blanks = tokens_[next_++].blanks;
    Piece inner = sequence();
    if (peek().kind == Kind::close && peek().text != wanted)
      throw InputError(fmt::format("expected '{}' but found '{}'", wanted, peek().text));
    inner.text = blanks + '(' + inner.text;
    if (peek().kind == Kind::close) inner.text += tokens_[next_++].blanks + ')';
    return inner;
  }

  /// cos^2(theta), cos 2 theta, sqrt 2
  std::string printed_call() {
    const std::string name = peek().text;
    if (!at_operand(1) && peek(1).kind != Kind::power) return take();
    const std::string function = take();
    std::string power;
    if (peek().kind == Kind::power) {
      power = take();
      if (peek().kind != Kind::number && peek().text != "{")
        throw InputError(fmt::format("expected a positive power of {}", name));
      power += atom().text;
      if (power.find('-') != std::string::npos)
        throw InputError(fmt::format("{}{} may be a power or the inverse function", name, power));
    }
    if (!at_operand()) throw InputError(fmt::format("expected the argument of {}", name));
    const bool is_bracketed = peek().kind == Kind::open;
    const bool is_whole = is_bracketed || peek().kind == Kind::fraction;
    const bool is_multiple = peek().kind == Kind::number && name != "sqrt" && name != "log";
    std::string argument(trimmed(is_whole || name == "sqrt" ? atom().text : factor().text));
    if (is_multiple && peek().kind == Kind::name)
      argument += '*' + std::string(trimmed(factor().text));
    if (!is_whole && name != "sqrt" && peek().text == "/") {
      throw InputError(
          fmt::format("'{0} {1}/' can be read in two ways: write '{0}({1}/...)' or '{0}({1})/'",
                      name, argument));
    }
    const std::string call = function + (is_bracketed ? argument : '(' + argument + ')');
    return call + power;
  }

  std::vector<TypesetToken> tokens_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string from_typeset_text(std::string_view text, const Parameters& parameters,
                              const std::string& place) {
  try {
    return TypesetRewriter(typeset_tokens(text, parameters)).whole();
  } catch (const InputError& error) {
    throw InputError(place, error.what());
  }
}

}  // namespace helicheck
