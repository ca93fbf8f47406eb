#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/vertex.h"

/// The names, particles, orders and terms of vertices as a row of words, which reads back fast and
/// to the same formulas. It takes derived rules from the build into the program, and is no format
/// for users: nothing is checked.
namespace helicheck {

std::string to_text(std::vector<Vertex> vertices);
std::vector<Vertex> vertices_from_text(std::string_view text);

}  // namespace helicheck
