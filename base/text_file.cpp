#include "base/text_file.h"

#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>

#include "base/error.h"
#include "base/input_file.h"
#include "base/text.h"

namespace helicheck {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter.get(), &from, &unread, &to, &room);
  if (unread != 0) return std::nullopt;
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

bool is_stream(const fs::path& path) {
  std::error_code error;
  return fs::is_character_file(path, error) || fs::is_fifo(path, error);
}

}  // namespace

std::string decode_text(std::string bytes, std::string_view name) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = to_utf8(bytes, encoding);
    if (!text) throw InputError(name, fmt::format("not a text file, or damaged {}", encoding));
    bytes = std::move(*text);
  } else if (std::ranges::any_of(bytes, [](unsigned char byte) { return byte >= 0x80; }) &&
             !to_utf8(bytes, "UTF-8")) {
    bytes = to_utf8(bytes, "ISO-8859-1").value();
  }
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (bytes.starts_with(byte_order_mark)) bytes.erase(0, byte_order_mark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  if (bytes.find('\0') != std::string::npos) throw InputError(name, "not a text file");
  if (bytes.find('\r') != std::string::npos) {
    bytes = replaced(bytes, "\r\n", "\n");
    std::ranges::replace(bytes, '\r', '\n');
  }
  return bytes;
}

std::string read_text_file(const fs::path& path) {
  return decode_text(InputFile(path).rest(), path.string());
}

void require_writable(const fs::path& path) {
  if (is_stream(path)) return;
  std::error_code ignored;
  if (path.empty()) throw InputError("the name of the output file is empty");
  if (fs::is_directory(path, ignored)) throw InputError(path.string(), "is a folder, not a file");
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (access((folder / ".").c_str(), W_OK) != 0) {
    throw InputError(path.string(), fmt::format("cannot be written: {}", std::strerror(errno)));
  }
}

void write_file(const fs::path& path, std::string_view content) {
  require_writable(path);
  std::error_code error;
  const bool direct = is_stream(path);
  const fs::path target = direct ? path : fs::weakly_canonical(path, error);
  const fs::path draft =
      direct ? path : fs::path(fmt::format("{}.{}.part", target.string(), getpid()));
  if (!error) {
    std::ofstream file(draft, std::ios::binary);
    file.write(content.data(), static_cast<std::streamsize>(content.size()));
    file.close();
    if (!file) error.assign(errno != 0 ? errno : EIO, std::generic_category());
  }
  if (!error && !direct) fs::rename(draft, target, error);
  if (!error) return;
  std::error_code ignored;
  if (!direct) fs::remove(draft, ignored);
  throw InputError(path.string(), fmt::format("cannot be written: {}", error.message()));
}

}  // namespace helicheck
