#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/lagrangian/syntax.h"

namespace helicheck::lag {

/// Whether the name of a model is that of a Lagrangian file.
bool names_a_lagrangian(std::string_view name);

/// The statements of a file, or of a library file such as "sm", after every `include`, `change` and
/// `remove` has been carried out. A mass or a width with a value has become an input of its own.
std::vector<Statement> read_statements(const std::string& name);

/// The same for a text, which includes files from the folder of `file`.
std::vector<Statement> read_statements(std::string_view text, const std::string& file);

}  // namespace helicheck::lag
