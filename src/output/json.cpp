#include "src/output/json.h"

#include <fmt/core.h>

#include "helicheck_config.h"

namespace helicheck {
namespace {

std::string dumped(const Json& value, int indent = 1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

Json result_of(const Model& model) {
  Json parameters = Json::object();
  for (const Parameter& parameter : model.parameters.all()) {
    if (!parameter.input) continue;
    const Expr& value = parameter.value;
    parameters[parameter.name] = value.is_number() ? to_string(value.number()) : to_string(value);
  }
  if (model.tower) parameters["kk_sum"] = to_string(*model.tower);
  return {
      {"version", HELICHECK_VERSION}, {"model", model.request.name}, {"parameters", parameters}};
}

std::string json_line(const Json& value) { return dumped(value, -1); }

void print_json(const Json& result) { fmt::print("{}\n", dumped(result)); }

void print_json(const Json& result, const std::string& key,
                const std::vector<std::string>& pieces) {
  const std::string head = dumped(result);
  fmt::print("{},\n \"{}\": [\n", head.substr(0, head.rfind('\n')), key);
  for (const std::string& piece : pieces) fmt::print("{}", piece);
  fmt::print("\n ]\n}}\n");
}

}  // namespace helicheck
