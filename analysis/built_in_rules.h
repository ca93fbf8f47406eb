#pragma once

#include <string_view>

namespace helicheck {

/// The vertices of "sm", "rs" or "add", for vertices_from_text. The build derives them from their
/// Lagrangians: packaging/derive_built_in.cpp writes this function.
const char* built_in_rules(std::string_view model);

}  // namespace helicheck
