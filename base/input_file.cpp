#include "base/input_file.h"

#include <fmt/core.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {

InputFile::InputFile(const std::filesystem::path& path)
    : name_(path.string()), file_(nullptr, gzclose) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError(name_, "is a folder, not a file");
  // zlib passes a file that is not gzipped through as it is.
  file_.reset(gzopen(name_.c_str(), "rb"));
  if (!file_) throw InputError(name_, fmt::format("cannot be read: {}", std::strerror(errno)));
}

std::string InputFile::next_block() {
  constexpr unsigned block_size = 1 << 16;
  std::string block(block_size, '\0');
  const int count = gzread(file_.get(), block.data(), block_size);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO)
    throw InputError(name_, fmt::format("cannot be read: {}", std::strerror(errno)));
  if (status != Z_OK || count < 0)
    throw InputError(name_, "the gzip archive is damaged or cut short");
  block.resize(count);
  return block;
}

std::string InputFile::rest(std::string start) {
  for (std::string block; !(block = next_block()).empty(); start += block) {
    if (start.size() + block.size() > limits::file_bytes) {
      throw InputError(name_,
                       fmt::format("larger than the limit of {} MiB", limits::file_bytes >> 20));
    }
  }
  return start;
}

}  // namespace helicheck
