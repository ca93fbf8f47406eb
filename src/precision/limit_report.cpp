#include <fmt/core.h>

#include "analysis/drawing/labels.h"
#include "analysis/precision/walk.h"
#include "checks/process/soft_theorem.h"
#include "src/output/plot.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "src/precision/digits.h"
#include "src/precision/reports.h"
#include "src/sample.h"

namespace helicheck {
namespace {

constexpr int most_decades = 100;

std::string walk_text(const Walk& walk, const std::optional<CheckResult>& theorem) {
  std::vector<std::string> methods{"", ""};
  std::vector<std::string> types{"distance", "|M|^2"};
  for (const Method method : walk.methods) {
    methods.insert(methods.end(), {to_string(method), "", ""});
    types.insert(types.end(), {"float", "double", "dd"});
  }
  if (walk.steps.front().soft_deviation) types.emplace_back("|M|^2/theorem - 1");
  Table table(methods);
  table.add(types);
  int decade = 0;
  for (const WalkStep& step : walk.steps) {
    std::vector row{fmt::format("1e-{}", ++decade),
                    to_decimal(step.measurements.front().true_value(), walk.digits)};
    for (const Measurement& measurement : step.measurements)
      std::ranges::transform(measurement.digits, std::back_inserter(row), digits_text);
    if (step.soft_deviation) row.push_back(fmt::format("{:.1e}", *step.soft_deviation));
    table.add(row);
  }
  std::string text =
      fmt::format("{}  (model {}, limit {})\ncorrect digits against the distance: {}\n\n{}\n",
                  to_string(walk.model, walk.limit.process()), walk.model.request.name,
                  walk.limit.name(), walk.limit.distance(), table.text());
  for (const Cause& cause : walk.causes)
    text += fmt::format("cause at 1e-{}: {}\n", decade, cause.detail);
  if (!theorem) return text;
  return text + fmt::format("{}, with the widths at zero: {}, {}\n", theorem->name,
                            to_string(theorem->status),
                            theorem->status == Status::pass
                                ? digits_text(theorem->digits.value_or(0)) + " digits"
                                : theorem->detail);
}

void print_walk_as_json(const Walk& walk, const std::optional<CheckResult>& theorem) {
  Json result = result_of(walk.model);
  result.update({{"process", to_string(walk.model, walk.limit.process())},
                 {"method", to_string(walk.methods.front())},
                 {"digits", walk.digits},
                 {"limit", walk.limit.name()},
                 {"distance", walk.limit.distance()},
                 {"causes", Json::array()}});
  for (const Cause& cause : walk.causes) result["causes"].push_back(as_json(cause));
  if (theorem) {
    result["soft_theorem"] = {
        {"name", theorem->name},
        {"status", to_string(theorem->status)},
        {"digits", theorem->digits ? Json(shown_digits(*theorem->digits)) : Json()},
        {"detail", theorem->detail}};
  }
  int decade = 0;
  for (const WalkStep& step : walk.steps) {
    Json point = as_json(step.measurements.front(), walk.digits);
    point["distance"] = std::stod(fmt::format("1e-{}", ++decade));
    for (std::size_t i = 0; i < walk.methods.size(); ++i)
      point["methods"][to_string(walk.methods[i])] = as_json(step.measurements[i], walk.digits);
    if (step.soft_deviation) point["soft_deviation"] = *step.soft_deviation;
    result["points"].push_back(std::move(point));
  }
  print_json(result);
}

Figure walk_figure(const Walk& walk) {
  Chart chart{.x_label = walk.limit.distance(),
              .y_label = "correct digits",
              .curves = {},
              .log_x = true,
              .linear_y = true};
  for (int method = 0; method < std::ssize(walk.methods); ++method) {
    for (int type = 0; type < std::ssize(fixed_types); ++type) {
      Curve curve{fmt::format("{}, {}", to_string(walk.methods[method]), fixed_types[type].name),
                  {},
                  false,
                  method,
                  std::array{2, 0, 1}[type]};
      double distance = 1;
      for (const WalkStep& step : walk.steps) {
        distance /= 10;
        curve.points.push_back({distance, distance, step.measurements[method].digits[type]});
      }
      chart.curves.push_back(std::move(curve));
    }
  }
  return {process_label(walk.model, walk.limit.process()),
          fmt::format("model {}; limit {}", walk.model.request.name, walk.limit.name()),
          {chart}};
}

}  // namespace

int report_limit(const Arguments& arguments, const Model& model, const Process& process) {
  arguments.exclude("--limit", {"--momenta", "--cos", "--worst"});
  arguments.exclude("--points", {"--decades"});
  const Rational sqrts = arguments.has("--sqrts") ? energy_of(arguments, process)
                                                  : Kinematics(model, process).typical_energy();
  const int decades = static_cast<int>(
      arguments.integer(arguments.has("--points") ? "--points" : "--decades", 12, 1, most_decades));
  Walk walk{
      model, Limit(arguments.text("--limit"), model, process, sqrts, arguments.seed()),
      arguments.has("--method") ? std::vector{method_of(arguments)} : quick_methods(model, process),
      arguments.digits()};
  std::optional<CheckResult> theorem;
  if (walk.limit.kind() == Limit::Kind::soft)
    theorem = check_soft_theorem(walk.limit, {.digits = 20});
  walk.with_soft_theorem = theorem && theorem->status != Status::skip;
  take_steps(walk, decades, arguments.jobs(), ProgressLine().counter("walking"));
  if (arguments.has("--plot")) write_plot(arguments.text("--plot"), walk_figure(walk));
  arguments.json() ? print_walk_as_json(walk, theorem) : fmt::print("{}", walk_text(walk, theorem));
  return theorem && theorem->status == Status::fail ? exit_check_failed : exit_done;
}

}  // namespace helicheck
