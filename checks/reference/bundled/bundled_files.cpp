#include "checks/reference/bundled/bundled_files.h"

#include <dlfcn.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "checks/data_paths.h"

namespace helicheck {
namespace {

namespace fs = std::filesystem;

/// Where the file that holds this code seems to be installed: above the folder of the program, or
/// above the folder lib of the library or the Python module.
std::optional<fs::path> own_prefix() {
  static const char marker = 0;
  Dl_info object{};
  const bool known = dladdr(&marker, &object) != 0 && object.dli_fname != nullptr;
  fs::path path = known ? object.dli_fname : "";
  if (path.filename().string().find(".so") == std::string::npos) {
    std::error_code error;
    return fs::canonical("/proc/self/exe", error).parent_path().parent_path();
  }
  for (; path.has_relative_path(); path = path.parent_path()) {
    if (path.filename() == "lib" || path.filename() == "lib64") return path.parent_path();
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> bundled_reference_files() {
  std::vector<fs::path> folders{HELICHECK_DATA_IN_SOURCE,
                                fs::path(HELICHECK_PREFIX) / HELICHECK_DATA_UNDER_PREFIX};
  if (const auto prefix = own_prefix())
    folders.insert(folders.begin(), *prefix / HELICHECK_DATA_UNDER_PREFIX);
  std::error_code error;
  for (const fs::path& folder : folders) {
    std::vector<std::string> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
      if (entry.path().extension() == ".json") files.push_back(entry.path().string());
    }
    std::ranges::sort(files);
    if (!files.empty()) return files;
  }
  return {};
}

}  // namespace helicheck
