#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

struct z_stream_s;

namespace helicheck {

/// The bytes of a file or a pipe, block by block. Gzipped data are unpacked, and their checksum is
/// verified at the end; nothing else may follow them. Every failure is an InputError that names the
/// file.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  /// Empty at the end of the file.
  std::string next_block();
  /// `start` and all that is left, which together must be within the limit of a file.
  std::string rest(std::string start = "");

 private:
  std::string stored_block();
  std::string unpacked_block();

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  /// Read from the file, and not yet used.
  std::string pending_;
  /// Null unless the file is gzipped.
  std::shared_ptr<z_stream_s> stream_;
  /// Gzipped files may be joined, and each is then a member.
  bool is_inside_member_ = false;
};

}  // namespace helicheck
