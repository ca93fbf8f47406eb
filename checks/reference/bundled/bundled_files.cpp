#include "checks/reference/bundled/bundled_files.h"

#include <algorithm>
#include <filesystem>

#include "checks/data_paths.h"

namespace helicheck {

std::vector<std::string> bundled_reference_files() {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path program = fs::canonical("/proc/self/exe", error);
  for (const fs::path& folder : {program.parent_path().parent_path() / HELICHECK_DATA_UNDER_PREFIX,
                                 fs::path(HELICHECK_DATA_IN_SOURCE),
                                 fs::path(HELICHECK_PREFIX) / HELICHECK_DATA_UNDER_PREFIX}) {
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
