#include "model/ufo/files.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <memory>
#include <vector>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/text_file.h"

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

/// Counts what a folder or an archive holds against the limits.
class Allowance {
 public:
  explicit Allowance(const fs::path& path) : path_(path.string()) {}

  void count_entry() {
    if (++entries_ <= limits::archive_entries) return;
    throw InputError(path_,
                     fmt::format("holds more than the limit of {} files", limits::archive_entries));
  }

  void count_bytes(std::size_t bytes) {
    bytes_ += bytes;
    if (bytes_ <= limits::file_bytes) return;
    throw InputError(path_,
                     fmt::format("holds more than the limit of {} MiB", limits::file_bytes >> 20));
  }

 private:
  std::string path_;
  int entries_ = 0;
  std::size_t bytes_ = 0;
};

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
  Allowance allowance(path);
  std::vector<fs::path> landmarks;
  if (fs::exists(path / landmark)) landmarks.push_back(path / landmark);
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    allowance.count_entry();
    std::error_code ignored;
    if (fs::exists(entry.path() / landmark, ignored)) landmarks.push_back(entry.path() / landmark);
  }
  Contents contents;
  for (const fs::directory_entry& entry : fs::directory_iterator(model_folder(landmarks, path))) {
    if (!is_model_file(entry.path()) || !entry.is_regular_file()) continue;
    allowance.count_bytes(entry.file_size());
    std::string bytes(entry.file_size(), '\0');
    std::ifstream file(entry.path(), std::ios::binary);
    if (!file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
      throw InputError(entry.path().string(), "cannot be read");
    }
    contents[entry.path().filename().string()] = std::move(bytes);
  }
  return contents;
}

class Archive {
 public:
  explicit Archive(const fs::path& path)
      : path_(path), allowance_(path), handle_(archive_read_new(), archive_read_free) {
    // Only the filters that the library has built in: the others would start a program.
    archive_read_support_filter_gzip(handle_.get());
    archive_read_support_filter_bzip2(handle_.get());
    archive_read_support_filter_xz(handle_.get());
    archive_read_support_filter_zstd(handle_.get());
    archive_read_support_format_tar(handle_.get());
    archive_read_support_format_zip(handle_.get());
    require_sound(archive_read_open_filename(handle_.get(), path.c_str(), block_size));
  }

  Contents model_files() {
    std::map<fs::path, std::string> all;
    std::vector<fs::path> names;
    while (archive_entry* entry = next_entry()) {
      const char* stored = archive_entry_pathname(entry);
      const fs::path name = fs::path(stored != nullptr ? stored : "").lexically_normal();
      const bool wanted = is_model_file(name);
      if (wanted &&
          (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr)) {
        throw InputError(path_.string(), quoted_text(name.string()) + " is a link, not a file");
      }
      std::string bytes = data(wanted);
      if (wanted && all.insert_or_assign(name, std::move(bytes)).second) names.push_back(name);
    }
    const fs::path folder = model_folder(names, path_);
    Contents contents;
    for (auto& [name, bytes] : all) {
      if (name.parent_path() == folder) contents[name.filename().string()] = std::move(bytes);
    }
    return contents;
  }

 private:
  static constexpr std::size_t block_size = 1 << 16;

  void require_sound(la_ssize_t status) const {
    if (status >= 0 || status == ARCHIVE_WARN) return;
    const char* cause = archive_error_string(handle_.get());
    throw InputError(path_.string(),
                     fmt::format("is neither a folder nor a sound tar or zip archive ({})",
                                 cause != nullptr ? cause : "damaged"));
  }

  archive_entry* next_entry() {
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(handle_.get(), &entry);
    if (status == ARCHIVE_EOF) return nullptr;
    require_sound(status);
    allowance_.count_entry();
    return entry;
  }

  std::string data(bool keep) {
    std::string bytes;
    std::array<char, block_size> block;
    while (const la_ssize_t count = archive_read_data(handle_.get(), block.data(), block.size())) {
      if (count < 0) require_sound(ARCHIVE_FATAL);
      allowance_.count_bytes(count);
      if (keep) bytes.append(block.data(), count);
    }
    return bytes;
  }

  fs::path path_;
  Allowance allowance_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

}  // namespace

Files::Files(const fs::path& path) : path_(path.string()) {
  try {
    bytes_ = fs::is_directory(path) ? read_folder(path) : Archive(path).model_files();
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
