#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "model/model.h"

namespace helicheck {

using Json = nlohmann::ordered_json;

/// What every result carries so that it can be reproduced: version, model and parameters.
Json result_of(const Model& model);

std::string json_line(const Json& value);

/// For a result that is a member of a list: the next one that is printed starts with this text.
void precede_next_json(std::string text);

void print_json(const Json& result);

/// With one more member: a long list, whose text is given in pieces so that it is never held twice.
void print_json(const Json& result, const std::string& key, const std::vector<std::string>& pieces);
/// The same, where a function prints the text of the list.
void print_json(const Json& result, const std::string& key,
                const std::function<void()>& print_list);

}  // namespace helicheck
