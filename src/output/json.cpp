#include "src/output/json.h"

#include <fmt/core.h>

#include <utility>

#include "base/multiprecision.h"
#include "helicheck_config.h"
#include "model/width_scheme.h"

namespace helicheck {
namespace {

std::string dumped(const Json& value, int indent = 1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string& pending_text() {
  static std::string text;
  return text;
}

}  // namespace

Json result_of(const Model& model) {
  constexpr int digits_of_fraction = 60;
  const WorkingPrecision precision(2 * digits_of_fraction);
  Json result{{"version", HELICHECK_VERSION},
              {"model", model.request.name},
              {"parameters", Json::object()}};
  for (const Parameter& parameter : model.parameters.all()) {
    if (!parameter.input) continue;
    const std::string exact = to_string(parameter.value.number());
    const bool is_fraction = exact.find('/') != std::string::npos;
    result["parameters"][parameter.name] =
        is_fraction ? to_decimal(to_mp(parameter.value.number()), digits_of_fraction) : exact;
    if (is_fraction) result["fractions"][parameter.name] = exact;
  }
  if (model.request.gauge == Gauge::feynman) result["gauge"] = "feynman";
  if (model.request.width_scheme != WidthScheme::s_channel)
    result["width_scheme"] = to_string(model.request.width_scheme);
  if (model.tower) result["parameters"]["kk_sum"] = to_string(*model.tower);
  return result;
}

std::string json_line(const Json& value) { return dumped(value, -1); }

void precede_next_json(std::string text) { pending_text() = std::move(text); }

void print_json(const Json& result) {
  fmt::print("{}{}\n", std::exchange(pending_text(), ""), dumped(result));
}

void print_json(const Json& result, const std::string& key,
                const std::vector<std::string>& pieces) {
  print_json(result, key, [&] {
    for (const std::string& piece : pieces) fmt::print("{}", piece);
  });
}

void print_json(const Json& result, const std::string& key,
                const std::function<void()>& print_list) {
  const std::string head = dumped(result);
  fmt::print("{}{},\n \"{}\": [\n", std::exchange(pending_text(), ""),
             head.substr(0, head.rfind('\n')), key);
  print_list();
  fmt::print("\n ]\n}}\n");
}

}  // namespace helicheck
