#include "model/ufo/python_lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "base/ascii.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

namespace helicheck::ufo {
namespace {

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
    } else if (ascii::is_space(letter)) {
      ++at_;
    } else if (is_quote(letter)) {
      string(false);
    } else if (ascii::is_digit(letter) || (letter == '.' && ascii::is_digit(peek(1)))) {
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
        text += raw ? std::string{'\\', peek()} : escaped();
      } else {
        text += peek();
      }
      if (peek() == '\n') ++line_;
    }
    at_ += quote.size();
    add(Token::Kind::string, first_line, std::move(text));
  }

  /// What follows a backslash. Stops at its last character.
  std::string escaped() {
    const char letter = peek();
    if (letter == '\n') return "";
    if (const auto code = character_code()) return {*code};
    constexpr std::string_view written = "ntr\\'\"";
    constexpr std::string_view meant = "\n\t\r\\'\"";
    const std::size_t which = written.find(letter);
    return which == std::string_view::npos ? std::string{'\\', letter} : std::string{meant[which]};
  }

  /// \x2b, \u002b or \53, if that is a printable ASCII character. Others occur only in TeX names.
  std::optional<char> character_code() {
    const bool octal = ascii::is_digit(peek());
    const std::size_t length = octal ? 3 : peek() == 'x' ? 2 : peek() == 'u' ? 4 : 0;
    const std::string_view digits = std::string_view(source_).substr(octal ? at_ : at_ + 1, length);
    unsigned code = 0;
    const char* end =
        std::from_chars(digits.data(), digits.data() + digits.size(), code, octal ? 8 : 16).ptr;
    if (code < ' ' || code > '~') return std::nullopt;
    at_ = end - source_.data() - 1;
    return static_cast<char>(code);
  }

  bool in_head_of_block() const {
    constexpr std::array keywords{"if",  "elif",  "else", "try",   "except", "finally",
                                  "def", "class", "for",  "while", "with"};
    const std::vector<Token>& tokens = lines_.back().tokens;
    return std::ranges::any_of(keywords, [&](const char* word) { return tokens[0].is(word); });
  }

  void sign() {
    const char letter = peek();
    const bool doubled = (letter == '*' || letter == '/') && peek(1) == letter;
    const bool compares =
        std::string_view("=!<>").find(letter) != std::string::npos && peek(1) == '=';
    const std::string text = source_.substr(at_, doubled || compares ? 2 : 1);
    at_ += text.size();
    if (letter == ';' && open_brackets_.empty()) return start_line(lines_.back().indent);
    if (letter == '(' || letter == '[' || letter == '{') open_brackets_.push_back(line_);
    if (letter == ')' || letter == ']' || letter == '}') {
      if (open_brackets_.empty()) refuse(line_, "this bracket was never opened");
      open_brackets_.pop_back();
    }
    add(Token::Kind::sign, line_, text);
    // What follows the colon on the same line is the body of the block.
    if (letter == ':' && open_brackets_.empty() && in_head_of_block())
      start_line(lines_.back().indent + 1);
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
