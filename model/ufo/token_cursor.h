#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "model/ufo/python_lines.h"

namespace helicheck::ufo {

/// Steps through the tokens of one statement. Its refusals name the file and the line reached.
class TokenCursor {
 public:
  TokenCursor(const LogicalLine& line, std::string file)
      : rest_(line.tokens), file_(std::move(file)), line_(rest_[0].line) {}

  std::span<const Token> rest() const { return rest_; }
  bool at_end() const { return rest_.empty(); }
  bool next_is(std::string_view word) const { return !at_end() && rest_[0].is(word); }
  bool next_is(Token::Kind kind) const { return !at_end() && rest_[0].kind == kind; }

  std::string take();
  /// Takes the next token if it is `word`.
  bool accept(std::string_view word);
  void expect(std::string_view word);
  void expect_end();
  std::string identifier();

  /// "vertices.py:12"
  std::string place() const;
  [[noreturn]] void refuse(const std::string& cause) const;
  /// For what only a run of the model could tell.
  [[noreturn]] void refuse_code(const std::string& what) const;
  [[noreturn]] void unexpected(const std::string& wanted);

 private:
  std::span<const Token> rest_;
  std::string file_;
  int line_;
};

}  // namespace helicheck::ufo
