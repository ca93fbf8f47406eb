#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>

namespace helicheck::ufo {

/// The wanted files of a tar or zip archive, by their paths in it. It is read in memory and to its
/// end: one whose checksums fail, or that is cut short, is an InputError.
std::map<std::filesystem::path, std::string> archive_members(
    const std::filesystem::path& path,
    const std::function<bool(const std::filesystem::path&)>& is_wanted);

}  // namespace helicheck::ufo
