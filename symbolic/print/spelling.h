#pragma once

#include <optional>
#include <set>
#include <string>

#include "symbolic/print/printer.h"

/// The names of symbols and functions in each output language.
namespace helicheck {

/// A valid name that is close to `name`, has no meaning in the language and is not yet `taken`.
/// It is added to those.
std::string spelled_name(Format format, const std::string& name, std::set<std::string>& taken);

/// The language's own name for a function of model/values.h, or for sqrt.
std::optional<std::string> built_in_function(Format format, const std::string& function);

/// For text mode.
std::string latex_escaped(const std::string& text);

}  // namespace helicheck
