#include "base/spool.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "base/error.h"

namespace helicheck {
namespace {

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void throw_spool_failure() {
  const std::string cause = std::strerror(errno);
  throw InputError(
      temporary_folder(),
      fmt::format("cannot hold a temporary file: {}; set TMPDIR to another folder", cause));
}

std::FILE* nameless_file() {
  std::string path = temporary_folder() + "/helicheck-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) throw_spool_failure();
  unlink(path.c_str());
  std::FILE* file = fdopen(descriptor, "wb");
  if (file == nullptr) throw_spool_failure();
  return file;
}

}  // namespace

void Spool::append(std::string_view bytes) {
  if (recent_.size() + bytes.size() > memory_bytes) {
    if (!file_) file_.reset(nameless_file());
    if (std::fwrite(recent_.data(), 1, recent_.size(), file_.get()) != recent_.size() ||
        std::fflush(file_.get()) != 0) {
      throw_spool_failure();
    }
    written_ += recent_.size();
    recent_.clear();
  }
  recent_.append(bytes);
}

std::string Spool::read(std::size_t offset, std::size_t count) const {
  std::string bytes(offset < written_ ? std::min(count, written_ - offset) : 0, '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got = pread(fileno(file_.get()), &bytes[done], bytes.size() - done,
                              static_cast<off_t>(offset + done));
    if (got <= 0) throw_spool_failure();
    done += got;
  }
  if (bytes.size() == count) return bytes;
  bytes.append(recent_, offset + bytes.size() - written_, count - bytes.size());
  return bytes;
}

void Spool::clear() {
  file_.reset();
  written_ = 0;
  recent_.clear();
}

}  // namespace helicheck
