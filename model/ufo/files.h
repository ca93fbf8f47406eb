#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace helicheck::ufo {

/// The Python files and restriction cards of a model, from a folder or an archive. An archive is
/// read in memory: nothing is unpacked to disk.
class Files {
 public:
  /// The model may lie in a subfolder. A path that holds none, or several, is an InputError.
  explicit Files(const std::filesystem::path& path);

  bool has(const std::string& name) const { return bytes_.contains(name); }
  /// Decoded. A file that is absent is an InputError.
  std::string text(const std::string& name) const;

 private:
  std::string path_;
  std::map<std::string, std::string> bytes_;
};

}  // namespace helicheck::ufo
