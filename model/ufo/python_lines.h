#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace helicheck::ufo {

struct Token {
  enum class Kind : std::uint8_t { name, number, string, sign };
  Kind kind = Kind::sign;
  int line = 0;
  /// Of a string, its content with the escapes resolved.
  std::string text;

  bool is(std::string_view word) const { return kind != Kind::string && text == word; }
};

/// One statement, or the head of a block, however many lines of the file it takes.
struct LogicalLine {
  int indent = 0;
  std::vector<Token> tokens;
};

/// The tokens of Python 2 or 3 source. Errors name `file` and the line.
std::vector<LogicalLine> logical_lines(std::string_view source, const std::string& file);

}  // namespace helicheck::ufo
