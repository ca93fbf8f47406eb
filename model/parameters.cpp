#include "model/parameters.h"

#include <fmt/core.h>

#include "base/error.h"
#include "base/text.h"

namespace helicheck {

void Parameters::add(Parameter parameter) {
  for (const std::string& used : symbols_of(parameter.value)) {
    if (find(used) == nullptr) {
      throw InputError(parameter.place, fmt::format("parameter {} uses the undefined symbol {}",
                                                    parameter.name, quoted_text(used)));
    }
  }
  if (!index_.emplace(parameter.name, list_.size()).second) {
    throw InputError(parameter.place, fmt::format("parameter {} is defined twice", parameter.name));
  }
  list_.push_back(std::move(parameter));
}

void Parameters::set(const std::string& name, Expr value) {
  list_[index_.at(name)].value = std::move(value);
}

const Parameter* Parameters::find(const std::string& name) const {
  const auto found = index_.find(name);
  return found == index_.end() ? nullptr : &list_[found->second];
}

const Parameter& Parameters::at(const std::string& name) const {
  if (const Parameter* parameter = find(name)) return *parameter;
  throw InputError(fmt::format("unknown parameter {}", quoted_text(name)));
}

const Parameter& Parameters::named_by_user(std::string_view name, std::string_view place) const {
  if (const Parameter* exact = find(std::string(name))) return *exact;
  std::vector<std::string> names;
  std::vector<std::string> matches;
  for (const Parameter& parameter : list_) {
    if (parameter.input) names.push_back(parameter.name);
    if (lowercase(parameter.name) == lowercase(name)) matches.push_back(parameter.name);
  }
  if (matches.size() == 1) return at(matches[0]);
  if (matches.empty()) throw InputError(place, unknown_name("parameter", name, names));
  throw InputError(place,
                   fmt::format("{} could be {}", quoted_text(name), joined(matches, " or ")));
}

}  // namespace helicheck
