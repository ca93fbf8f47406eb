#include "src/output/json.h"

#include <fmt/core.h>

#include "helicheck_config.h"

namespace helicheck {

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

void print_json(const Json& result) {
  fmt::print("{}\n", result.dump(1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace helicheck
