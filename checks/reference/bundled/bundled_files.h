#pragma once

#include <string>
#include <vector>

namespace helicheck {

/// The files of reference_data/, installed or in the checkout; none if neither is found.
std::vector<std::string> bundled_reference_files();

}  // namespace helicheck
