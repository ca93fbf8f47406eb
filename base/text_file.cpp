#include "base/text_file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <utility>

#include "base/error.h"
#include "base/input_file.h"
#include "base/text_decoder.h"

namespace helicheck {
namespace {

namespace fs = std::filesystem;

bool is_stream(const fs::path& path) {
  std::error_code error;
  return fs::is_character_file(path, error) || fs::is_fifo(path, error);
}

}  // namespace

std::string decode_text(std::string bytes, std::string_view name) {
  return TextDecoder(std::string(name)).decode(std::move(bytes), true);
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
