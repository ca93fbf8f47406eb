#include "model/ufo/python_lines.h"

#include <fmt/core.h>

#include <cctype>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck::ufo {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_quote(char letter) { return letter == '\'' || letter == '"'; }

class Scanner {
 public:
  Scanner(std::string_view source, const std::string& file)
      : source_(plain_signs(source)), file_(file) {}

  std::vector<LogicalLine> scan() {
    start_line(indentation());
    while (at_ < source_.size()) step();
    if (!open_brackets_.empty()) refuse(open_brackets_.back(), "this bracket is never closed");
    if (lines_.back().tokens.empty()) lines_.pop_back();
    return std::move(lines_);
  }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0';
  }

  [[noreturn]] void refuse(int line, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}", file_, line), cause);
  }

  int indentation() {
    int width = 0;
    for (; peek() == ' ' || peek() == '\t'; ++at_) width += peek() == ' ' ? 1 : 8 - width % 8;
    return width;
  }

  void start_line(int indent) {
    if (lines_.empty() || !lines_.back().tokens.empty()) lines_.emplace_back();
    lines_.back().indent = indent;
  }

  void add(Token::Kind kind, int line, std::string text) {
    if (++tokens_ > 2 * limits::model_values) {
      refuse(line, fmt::format("more than the limit of {} tokens", 2 * limits::model_values));
    }
    lines_.back().tokens.push_back({kind, line, std::move(text)});
  }

  void step() {
    const char letter = peek();
    if (letter == '#') {
      at_ = std::min(source_.find('\n', at_), source_.size());
    } else if (letter == '\n') {
      ++at_;
      ++line_;
      if (open_brackets_.empty()) start_line(indentation());
    } else if (letter == '\\' && peek(1) == '\n') {
      at_ += 2;
      ++line_;
    } else if (std::isspace(static_cast<unsigned char>(letter)) != 0) {
      ++at_;
    } else if (is_quote(letter)) {
      string(false);
    } else if (is_digit(letter) || (letter == '.' && is_digit(peek(1)))) {
      number();
    } else if (in_name(letter)) {
      name();
    } else {
      sign();
    }
  }

  void number() {
    const std::size_t first = at_;
    while (in_name(peek()) || peek() == '.') {
      const bool signed_exponent = std::string_view("eEdD").find(peek()) != std::string::npos &&
                                   (peek(1) == '+' || peek(1) == '-');
      at_ += signed_exponent ? 2 : 1;
    }
    add(Token::Kind::number, line_, source_.substr(first, at_ - first));
  }

  void name() {
    const std::size_t first = at_;
    while (in_name(peek())) ++at_;
    std::string text = source_.substr(first, at_ - first);
    if (is_quote(peek())) {
      const std::string prefix = lowercase(text);
      if (prefix == "r" || prefix == "u" || prefix == "ur") return string(prefix != "u");
    }
    add(Token::Kind::name, line_, std::move(text));
  }

  void string(bool raw) {
    const int first_line = line_;
    const std::string quote(peek(1) == peek() && peek(2) == peek() ? 3 : 1, peek());
    std::string text;
    for (at_ += quote.size(); source_.compare(at_, quote.size(), quote) != 0; ++at_) {
      if (at_ + 1 >= source_.size() || (peek() == '\n' && quote.size() == 1)) {
        refuse(first_line, "this string is never closed");
      }
      if (peek() == '\\') {
        ++at_;
        text += raw ? std::string{'\\', peek()} : escaped(peek());
      } else {
        text += peek();
      }
      if (peek() == '\n') ++line_;
    }
    at_ += quote.size();
    add(Token::Kind::string, first_line, std::move(text));
  }

  static std::string escaped(char letter) {
    if (letter == '\n') return "";
    if (letter == 'n') return "\n";
    if (letter == 't') return "\t";
    return letter == '\\' || is_quote(letter) ? std::string{letter} : std::string{'\\', letter};
  }

  void sign() {
    const char letter = peek();
    const std::size_t length =
        (letter == '*' && peek(1) == '*') || (letter == '=' && peek(1) == '=') ? 2 : 1;
    const std::string text = source_.substr(at_, length);
    at_ += length;
    if (letter == ';' && open_brackets_.empty()) return start_line(lines_.back().indent);
    if (letter == '(' || letter == '[' || letter == '{') open_brackets_.push_back(line_);
    if (letter == ')' || letter == ']' || letter == '}') {
      if (open_brackets_.empty()) refuse(line_, "this bracket was never opened");
      open_brackets_.pop_back();
    }
    add(Token::Kind::sign, line_, text);
  }

  std::string source_;
  const std::string& file_;
  std::size_t at_ = 0;
  int line_ = 1;
  std::size_t tokens_ = 0;
  std::vector<int> open_brackets_;
  std::vector<LogicalLine> lines_;
};

}  // namespace

std::vector<LogicalLine> logical_lines(std::string_view source, const std::string& file) {
  return Scanner(source, file).scan();
}

}  // namespace helicheck::ufo
