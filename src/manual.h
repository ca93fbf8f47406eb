#pragma once

#include <string>
#include <vector>

#include "src/command.h"

/// Made from the table of commands when the program is built, so that neither can fall behind it.
namespace helicheck {

std::string man_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace helicheck
