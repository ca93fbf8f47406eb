#include "base/text_decoder.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>

#include "base/error.h"
#include "base/input_file.h"
#include "base/text.h"

namespace helicheck {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_character = 4;

/// Converts as much as it can, and leaves the rest in `bytes`.
std::string take_as_utf8(std::string& bytes, const char* encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter.get(), &from, &unread, &to, &room);
  bytes.erase(0, bytes.size() - unread);
  text.resize(text.size() - room);
  return text;
}

/// A wide encoding shows in its byte-order mark, or in the zero byte of an ASCII first character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
  return nullptr;
}

/// Eight bytes at a time.
bool is_all_ascii(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (; bytes.size() >= sizeof bits; bytes.remove_prefix(sizeof bits)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    bits |= word;
  }
  for (const char byte : bytes) bits |= static_cast<unsigned char>(byte);
  return (bits & 0x8080808080808080) == 0;
}

}  // namespace

std::string TextDecoder::as_utf8(std::string bytes, bool is_last) {
  if (wide_encoding_ == nullptr && unfinished_.empty() && is_all_ascii(bytes)) return bytes;
  bytes.insert(0, unfinished_);
  unfinished_ = bytes;
  std::string text =
      take_as_utf8(unfinished_, wide_encoding_ != nullptr ? wide_encoding_ : "UTF-8");
  if (unfinished_.size() < (is_last ? 1 : longest_character)) return text;
  if (wide_encoding_ != nullptr)
    throw InputError(name_, fmt::format("not a text file, or damaged {}", wide_encoding_));
  unfinished_.clear();
  return take_as_utf8(bytes, "ISO-8859-1");
}

std::string TextDecoder::decode(std::string bytes, bool is_last) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  constexpr char dos_end_of_file = '\x1A';
  const bool is_first = std::exchange(is_first_, false);
  if (is_first) wide_encoding_ = wide_encoding(bytes);
  std::string text = as_utf8(std::move(bytes), is_last);
  while (is_first && text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  text.insert(0, std::exchange(held_, ""));
  if (text.ends_with(dos_end_of_file) || (!is_last && text.ends_with('\r'))) {
    held_ = text.back();
    text.pop_back();
  }
  if (text.find('\0') != std::string::npos) throw InputError(name_, "not a text file");
  if (text.find('\r') != std::string::npos) {
    text = replaced(text, "\r\n", "\n");
    std::ranges::replace(text, '\r', '\n');
  }
  return text;
}

TextBlocks text_blocks_of(const std::filesystem::path& path) {
  return [file = std::make_shared<InputFile>(path), decoder = TextDecoder(path.string()),
          ended = false]() mutable {
    std::string text;
    while (text.empty() && !ended) {
      std::string bytes = file->next_block();
      ended = bytes.empty();
      text = decoder.decode(std::move(bytes), ended);
    }
    return text;
  };
}

}  // namespace helicheck
