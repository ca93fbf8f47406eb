#include "src/partial_width.h"

#include <fmt/core.h>

#include "analysis/partial_width.h"
#include "src/output/json.h"
#include "src/sample.h"

namespace helicheck {

int print_partial_width(const Arguments& arguments, const Model& model, const Process& decay) {
  const Method method = method_of(arguments);
  const auto [value, bound] = partial_width(model, decay, method, arguments.digits());
  const std::string width = to_decimal(value, arguments.digits());
  if (!arguments.json()) {
    fmt::print("{}  (model {}, by {})\nwidth = {} GeV\n", to_string(model, decay),
               model.request.name, to_string(method), width);
    return exit_done;
  }
  Json result = result_of(model);
  result.update({{"process", to_string(model, decay)},
                 {"method", to_string(method)},
                 {"digits", arguments.digits()},
                 {"proved", proves_digits(method)},
                 {"width", width}});
  if (bound && proves_digits(method)) result["bound"] = bound_text(*bound);
  print_json(result);
  return exit_done;
}

}  // namespace helicheck
