#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

struct z_stream_s;

namespace helicheck {

/// The bytes of a file or a pipe, block by block. Gzipped data are unpacked, and their checksum is
/// verified at the end. Every failure is an InputError that names the file.
class InputFile {
 public:
  /// Other data after the gzipped ones. To ignore them is safe if the content marks its own end.
  enum class Trailer : std::uint8_t { refused, ignored };

  explicit InputFile(const std::filesystem::path& path, Trailer trailer = Trailer::refused);

  /// Empty at the end of the file.
  std::string next_block();
  /// `start` and all that is left, which together must be within the limit of a file.
  std::string rest(std::string start = "");

 private:
  std::string stored_block();
  std::string unpacked_block();

  std::string name_;
  Trailer trailer_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  /// Read from the file, and not yet used.
  std::string pending_;
  /// Null unless the file is gzipped.
  std::shared_ptr<z_stream_s> stream_;
  /// Gzipped files may be joined, and each is then a member.
  bool is_inside_member_ = false;
};

}  // namespace helicheck
