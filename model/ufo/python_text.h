#pragma once

#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "model/expr.h"

/// Python source that versions 2 and 3, MadGraph's own parsers and our reader all take alike.
namespace helicheck::ufo {

using PythonFields = std::vector<std::pair<std::string, std::string>>;

std::string python_string(std::string_view text);
std::string python_list(const std::vector<std::string>& items);
std::string python_number(const Rational& number);

/// variable = Type(key = value, ...)
std::string python_declaration(const std::string& variable, const std::string& type,
                               const PythonFields& fields);

/// A valid name close to `name` that is not yet `taken`, and is added to those.
std::string python_variable(const std::string& name, std::set<std::string>& taken);

/// `momentum_product` gives the text of each of those. A function that a UFO cannot state is
/// Unsupported.
std::string python_formula(const Expr& formula,
                           const std::function<std::string(int, int)>& momentum_product = {});

}  // namespace helicheck::ufo
