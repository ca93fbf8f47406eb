#pragma once

#include <filesystem>
#include <memory>
#include <string>

struct gzFile_s;

namespace helicheck {

/// The bytes of a file or a pipe, block by block. Gzipped data are unpacked, and their checksum is
/// verified at the end. Every failure is an InputError that names the file.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  /// Empty at the end of the file.
  std::string next_block();
  /// `start` and all that is left, which together must be within the limit of a file.
  std::string rest(std::string start = "");

 private:
  std::string name_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
};

}  // namespace helicheck
