#pragma once

#include <string>
#include <string_view>

namespace helicheck {

/// Writes a file that the user asked for. All MPI ranks have the same result, so only the first
/// does.
void write_output(const std::string& path, std::string_view content);

}  // namespace helicheck
