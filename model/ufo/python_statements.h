#pragma once

#include <cstdint>
#include <string_view>

#include "model/ufo/declarations.h"

namespace helicheck::ufo {

/// What becomes of a statement that would have to be run, and names no part of the model.
enum class OtherCode : std::uint8_t { refuse, pass_over };

/// Reads the source of a file into the names of its module.
void read_statements(Declarations& declarations, Value& module, std::string_view source,
                     OtherCode other_code);

}  // namespace helicheck::ufo
