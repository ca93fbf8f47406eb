#include "model/ufo/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/error.h"
#include "base/input_file.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/ufo/archive.h"

namespace helicheck::ufo {
namespace {

namespace fs = std::filesystem;
using Contents = std::map<std::string, std::string>;

constexpr const char* landmark = "particles.py";

bool is_model_file(const fs::path& path) {
  const std::string name = path.filename().string();
  return !name.starts_with('.') && (name.ends_with(".py") || ((name.starts_with("restrict_") ||
                                                               name.starts_with("paramcard_")) &&
                                                              name.ends_with(".dat")));
}

/// The folder of the one model that lies least deep.
fs::path model_folder(const std::vector<fs::path>& files, const fs::path& path) {
  std::map<std::ptrdiff_t, std::vector<std::string>> by_depth;
  for (const fs::path& file : files) {
    if (file.filename() != landmark) continue;
    by_depth[std::distance(file.begin(), file.end())].push_back(file.parent_path().string());
  }
  if (by_depth.empty()) {
    throw InputError(path.string(), fmt::format("is not a UFO model: it has no {}", landmark));
  }
  std::vector<std::string>& folders = by_depth.begin()->second;
  if (folders.size() == 1) return folders[0];
  std::ranges::sort(folders);
  throw InputError(path.string(), "holds several models: " + quoted_text(joined(folders, ", ")));
}

Contents read_folder(const fs::path& path) {
  std::vector<fs::path> landmarks;
  if (fs::exists(path / landmark)) landmarks.push_back(path / landmark);
  int entries = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    if (++entries > limits::archive_entries) {
      throw InputError(path.string(), fmt::format("holds more than the limit of {} files",
                                                  limits::archive_entries));
    }
    std::error_code ignored;
    if (fs::exists(entry.path() / landmark, ignored)) landmarks.push_back(entry.path() / landmark);
  }
  Contents contents;
  std::size_t total = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(model_folder(landmarks, path))) {
    if (!is_model_file(entry.path())) continue;
    // Without its card a model would load with other values.
    if (!entry.exists() && entry.path().stem().string().ends_with("_default"))
      throw InputError(entry.path().string(), "is a link to nothing");
    if (!entry.is_regular_file()) continue;
    total += (contents[entry.path().filename().string()] = InputFile(entry.path()).rest()).size();
    if (total > limits::file_bytes) {
      throw InputError(path.string(), fmt::format("holds more than the limit of {} MiB",
                                                  limits::file_bytes >> 20));
    }
  }
  return contents;
}

Contents read_archive(const fs::path& path) {
  auto members = archive_members(path, is_model_file);
  std::vector<fs::path> names;
  names.reserve(members.size());
  for (const auto& [name, bytes] : members) names.push_back(name);
  const fs::path folder = model_folder(names, path);
  Contents contents;
  for (auto& [name, bytes] : members) {
    if (name.parent_path() == folder) contents[name.filename().string()] = std::move(bytes);
  }
  return contents;
}

}  // namespace

Files::Files(const fs::path& path) : path_(path.string()) {
  try {
    bytes_ = fs::is_directory(path) ? read_folder(path) : read_archive(path);
  } catch (const fs::filesystem_error& error) {
    throw InputError(path_, "cannot be read: " + error.code().message());
  }
}

std::string Files::text(const std::string& name) const {
  if (!has(name)) throw InputError(path_, fmt::format("the model has no {}", name));
  if (bytes_.at(name).size() > limits::model_file_bytes) {
    throw InputError(
        name, fmt::format("larger than the limit of {} MiB", limits::model_file_bytes >> 20));
  }
  return decode_text(bytes_.at(name), name);
}

}  // namespace helicheck::ufo
