// An archive is read in two steps, first the compression and then the members. libarchive would do
// both at once, but it stops at the last member, before the checksum of the compressed stream, and
// it never verifies that of gzip.
#include "model/ufo/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <memory>
#include <string_view>

#include "base/error.h"
#include "base/input_file.h"
#include "base/limits.h"
#include "base/thread_locale.h"

namespace helicheck::ufo {
namespace {

/// libarchive is loaded at its first use. It brings nine more libraries, which would take an eighth
/// of the time of a short command.
void* libarchive_symbol(const char* name) {
  static_assert(ARCHIVE_VERSION_NUMBER / 1'000'000 == 3, "another major version has another file");
  static void* const library = dlopen("libarchive.so.13", RTLD_LAZY);
  void* const symbol = library != nullptr ? dlsym(library, name) : nullptr;
  if (symbol == nullptr)
    throw Unsupported("libarchive.so.13 cannot be loaded: install it, or unpack the model");
  return symbol;
}

#define LIBARCHIVE(function) reinterpret_cast<decltype(&(function))>(libarchive_symbol(#function))

/// libarchive's reader over bytes in memory.
class ArchiveReader {
 public:
  enum class Layer : std::uint8_t { compression, members };

  ArchiveReader(std::string_view bytes, Layer layer, std::string name)
      : name_(std::move(name)),
        handle_(LIBARCHIVE(archive_read_new)(), LIBARCHIVE(archive_read_free)) {
    if (layer == Layer::compression) {
      // Only the filters that the library has built in: the others would start a program.
      LIBARCHIVE(archive_read_support_filter_bzip2)(handle_.get());
      LIBARCHIVE(archive_read_support_filter_xz)(handle_.get());
      LIBARCHIVE(archive_read_support_filter_zstd)(handle_.get());
      LIBARCHIVE(archive_read_support_format_raw)(handle_.get());
    } else {
      LIBARCHIVE(archive_read_support_format_tar)(handle_.get());
      // By the directory at its end, so a zip that is cut short is not taken.
      LIBARCHIVE(archive_read_support_format_zip_seekable)(handle_.get());
    }
    if (LIBARCHIVE(archive_read_open_memory)(handle_.get(), bytes.data(), bytes.size()) !=
        ARCHIVE_OK)
      refuse();
  }

  /// Null after the last.
  archive_entry* next_entry() {
    archive_entry* entry = nullptr;
    const int status = LIBARCHIVE(archive_read_next_header)(handle_.get(), &entry);
    if (status == ARCHIVE_EOF) return nullptr;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) refuse();
    if (++entries_ > limits::archive_entries) {
      throw InputError(
          name_, fmt::format("holds more than the limit of {} files", limits::archive_entries));
    }
    return entry;
  }

  /// The content of the entry reached.
  std::string data() {
    std::string bytes;
    std::array<char, 1 << 16> block{};
    while (const la_ssize_t count =
               LIBARCHIVE(archive_read_data)(handle_.get(), block.data(), block.size())) {
      if (count < 0) refuse();
      bytes_ += count;
      if (bytes_ > limits::file_bytes) {
        throw InputError(
            name_, fmt::format("holds more than the limit of {} MiB", limits::file_bytes >> 20));
      }
      bytes.append(block.data(), count);
    }
    return bytes;
  }

  /// A tar ends in a block of zeros, and no header may follow that.
  void require_whole(std::string_view bytes) const {
    if ((LIBARCHIVE(archive_format)(handle_.get()) & ARCHIVE_FORMAT_BASE_MASK) !=
        ARCHIVE_FORMAT_TAR)
      return;
    constexpr std::size_t block = 512;
    const std::string_view end = bytes.substr(std::min<std::size_t>(
        LIBARCHIVE(archive_read_header_position)(handle_.get()), bytes.size()));
    if (end.size() < block || end.find_first_not_of('\0') < block)
      throw InputError(name_, "the tar archive is damaged: it is cut short");
    constexpr std::size_t magic_offset = 257;
    for (std::size_t at = block; at + block <= end.size(); at += block) {
      if (end.substr(at + magic_offset).starts_with("ustar"))
        throw InputError(name_, "the tar archive is damaged: files follow its end");
    }
  }

 private:
  [[noreturn]] void refuse() const {
    const char* cause = LIBARCHIVE(archive_error_string)(handle_.get());
    throw InputError(name_,
                     fmt::format("is damaged, or neither a folder nor a tar or zip archive ({})",
                                 cause != nullptr ? cause : "no cause is known"));
  }

  std::string name_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
  int entries_ = 0;
  std::size_t bytes_ = 0;
};

std::string uncompressed(const std::filesystem::path& path) {
  const std::string bytes = InputFile(path, InputFile::Trailer::ignored).rest();
  ArchiveReader stream(bytes, ArchiveReader::Layer::compression, path.string());
  return stream.next_entry() != nullptr ? stream.data() : "";
}

}  // namespace

std::map<std::filesystem::path, std::string> archive_members(
    const std::filesystem::path& path,
    const std::function<bool(const std::filesystem::path&)>& is_wanted) {
  // libarchive gives no name that the locale cannot spell.
  const ThreadLocale locale("C.UTF-8");
  const std::string bytes = uncompressed(path);
  ArchiveReader reader(bytes, ArchiveReader::Layer::members, path.string());
  std::map<std::filesystem::path, std::string> members;
  while (archive_entry* entry = reader.next_entry()) {
    const char* stored = LIBARCHIVE(archive_entry_pathname)(entry);
    if (stored == nullptr)
      throw InputError(path.string(), "the archive is damaged: a name in it cannot be decoded");
    const auto name = std::filesystem::path(stored).lexically_normal();
    std::string content = reader.data();
    if (!is_wanted(name)) continue;
    if (LIBARCHIVE(archive_entry_filetype)(entry) != AE_IFREG ||
        LIBARCHIVE(archive_entry_hardlink)(entry) != nullptr)
      throw InputError(path.string(), quoted_text(name.string()) + " is a link, not a file");
    members[name] = std::move(content);
  }
  reader.require_whole(bytes);
  return members;
}

#undef LIBARCHIVE

}  // namespace helicheck::ufo
