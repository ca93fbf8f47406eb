#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace helicheck {

/// Bytes as UTF-8 with '\n' line ends, from UTF-8, UTF-16, UTF-32 or Latin-1, with or without a
/// byte-order mark. `name` is for messages.
std::string decode_text(std::string bytes, std::string_view name);

/// The decoded text of a file, which may be gzipped. Every reader of users' files starts here.
std::string read_text_file(const std::filesystem::path& path);

/// Refuses a path that cannot be written, so that a long run is not lost at its end.
void require_writable(const std::filesystem::path& path);

/// Writes the file whole or not at all.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace helicheck
