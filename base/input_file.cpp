#include "base/input_file.h"

#include <fmt/core.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <new>
#include <utility>

#include "base/error.h"
#include "base/limits.h"

namespace helicheck {
namespace {

constexpr std::size_t input_block_bytes = std::size_t{1} << 16;

std::shared_ptr<z_stream> new_gzip_stream() {
  constexpr int with_gzip_header = 16;
  std::shared_ptr<z_stream> stream(new z_stream{}, [](z_stream* used) {
    inflateEnd(used);
    delete used;
  });
  if (inflateInit2(stream.get(), MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  return stream;
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& path, Trailer trailer)
    : name_(path.string()), trailer_(trailer), file_(nullptr, std::fclose) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError(name_, "is a folder, not a file");
  file_.reset(std::fopen(name_.c_str(), "rb"));
  if (!file_) throw InputError(name_, fmt::format("cannot be read: {}", std::strerror(errno)));
  pending_ = stored_block();
  if (pending_.starts_with("\x1F\x8B")) stream_ = new_gzip_stream();
}

std::string InputFile::next_block() {
  if (stream_) return unpacked_block();
  return pending_.empty() ? stored_block() : std::exchange(pending_, "");
}

std::string InputFile::stored_block() {
  if (std::feof(file_.get()) != 0) return "";
  std::string block(input_block_bytes, '\0');
  block.resize(std::fread(block.data(), 1, block.size(), file_.get()));
  if (std::ferror(file_.get()) != 0)
    throw InputError(name_, fmt::format("cannot be read: {}", std::strerror(errno)));
  return block;
}

// Not by gzread, which silently drops whatever follows the last member.
std::string InputFile::unpacked_block() {
  constexpr const char* damaged = "the gzip archive is damaged or cut short";
  std::string block(input_block_bytes, '\0');
  stream_->next_out = reinterpret_cast<Bytef*>(block.data());
  stream_->avail_out = block.size();
  while (stream_->avail_out > 0) {
    if (pending_.empty()) pending_ = stored_block();
    if (pending_.empty() && is_inside_member_) throw InputError(name_, damaged);
    if (pending_.empty()) break;
    if (!is_inside_member_) {
      // Tape archives are padded with zeros.
      if (pending_.erase(0, pending_.find_first_not_of('\0')).empty()) continue;
      if (!pending_.starts_with('\x1F')) {
        if (trailer_ == Trailer::ignored) break;
        throw InputError(name_, "the gzip archive is followed by data that are not gzipped");
      }
      inflateReset(stream_.get());
    }
    stream_->next_in = reinterpret_cast<Bytef*>(pending_.data());
    stream_->avail_in = pending_.size();
    const int status = inflate(stream_.get(), Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) throw InputError(name_, damaged);
    is_inside_member_ = status == Z_OK;
    pending_.erase(0, pending_.size() - stream_->avail_in);
  }
  block.resize(block.size() - stream_->avail_out);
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
