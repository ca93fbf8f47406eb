#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace helicheck {

/// Gives the next piece of a text, and an empty one at its end.
using TextBlocks = std::function<std::string()>;

/// As read_text_file, but piece by piece, for a file of any size.
TextBlocks text_blocks_of(const std::filesystem::path& path);

/// decode_text for bytes that come in blocks, which may end anywhere. The first must have four
/// bytes, unless it is the last.
class TextDecoder {
 public:
  explicit TextDecoder(std::string name) : name_(std::move(name)) {}

  std::string decode(std::string bytes, bool is_last);

 private:
  std::string as_utf8(std::string bytes, bool is_last);

  std::string name_;
  bool is_first_ = true;
  /// Null for UTF-8 and Latin-1.
  const char* wide_encoding_ = nullptr;
  /// The first bytes of a character.
  std::string unfinished_;
  /// A last character whose meaning depends on what follows.
  std::string held_;
};

}  // namespace helicheck
