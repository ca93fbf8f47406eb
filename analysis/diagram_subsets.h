#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/process.h"

namespace helicheck {

/// The process with only some of its diagrams. They have the numbers of feynman_graphs().
Process with_diagrams(const Model& model, const Process& process, const std::vector<int>& numbers);

/// Of the diagrams that the process has, in rising order.
std::vector<int> numbers_of_diagrams(const Model& model, const Process& process);

/// Reads "1,3-5", and gives each number once, in rising order.
std::vector<int> parse_diagram_list(std::string_view text, const std::string& place);
/// The reverse.
std::string diagram_list_text(const std::vector<int>& numbers);

}  // namespace helicheck
