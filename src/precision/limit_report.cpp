#include <fmt/core.h>

#include "analysis/precision/causes.h"
#include "base/certify.h"
#include "base/error.h"
#include "checks/process/soft_theorem.h"
#include "src/output/labels.h"
#include "src/output/plot.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "analysis/precision/measurement.h"
#include "src/precision/reports.h"
#include "src/sample.h"

namespace helicheck {
namespace {

constexpr int most_decades = 100;

/// One step of the walk.
struct Rung {
  /// By method.
  std::vector<Measurement> measurements;
  /// |M|^2 over the soft approximation, minus 1.
  std::optional<double> soft_deviation;
};

struct Walk {
  const Model& model;
  Limit limit;
  std::vector<Method> methods;
  int digits;
  std::optional<CheckResult> theorem = {};
  /// The first is at a distance of 1/10.
  std::vector<Rung> rungs = {};
  /// At the last.
  std::vector<Cause> causes = {};
};

std::vector<Method> methods_for(const Arguments& arguments, const Model& model,
                                const Process& process) {
  if (arguments.has("--method")) return {method_of(arguments)};
  std::vector<Method> methods;
  for (const Method method : {Method::currents, Method::blocks, Method::traces}) {
    try {
      if (postponed(method, process, false)) continue;
      make_matrix_element(method, model, process);
      methods.push_back(method);
    } catch (const Unsupported&) {
      if (method == Method::currents) throw;
    }
  }
  return methods;
}

void climb(Walk& walk, int decades, int jobs) {
  const bool has_theorem = walk.theorem && walk.theorem->status != Status::skip;
  const auto task = [&](std::size_t index) {
    const Limit::Step step = walk.limit.at(static_cast<int>(index) + 1);
    Packet packet;
    Mp truth;
    for (const Method method : walk.methods) {
      const Accuracy accuracy =
          accuracy_at(*make_matrix_element(method, step.model, walk.limit.process()), step.point,
                      std::max(walk.digits, decades + 10));
      Measurement::of(accuracy, walk.digits).write(packet);
      truth = accuracy.truth;
    }
    std::optional<double> deviation;
    if (has_theorem) {
      deviation =
          to_double(truth / certified_value([&] { return soft_approximation(walk.limit, step); },
                                            decades + 10, step.point.input_digits) -
                    1);
    }
    return packet.put(deviation).take();
  };
  for (const std::string& answer :
       map_tasks(decades, jobs, task, ProgressLine().counter("walking"))) {
    PacketReader reader(answer);
    Rung& rung = walk.rungs.emplace_back();
    for (std::size_t i = 0; i < walk.methods.size(); ++i)
      rung.measurements.emplace_back().read(reader);
    reader.get(rung.soft_deviation);
  }
  const Limit::Step last = walk.limit.at(decades);
  walk.causes = causes_at(last.model, walk.limit.process(), last.point,
                          walk.rungs.back().measurements.front().true_value(),
                          walk.methods == std::vector{Method::currents});
}

std::string walk_text(const Walk& walk) {
  std::vector<std::string> methods{"", ""};
  std::vector<std::string> types{"distance", "|M|^2"};
  for (const Method method : walk.methods) {
    methods.insert(methods.end(), {to_string(method), "", ""});
    types.insert(types.end(), {"float", "double", "dd"});
  }
  if (walk.rungs.front().soft_deviation) types.emplace_back("|M|^2/theorem - 1");
  Table table(methods);
  table.add(types);
  int decade = 0;
  for (const Rung& rung : walk.rungs) {
    std::vector row{fmt::format("1e-{}", ++decade),
                    to_decimal(rung.measurements.front().true_value(), walk.digits)};
    for (const Measurement& measurement : rung.measurements)
      std::ranges::transform(measurement.digits, std::back_inserter(row), digits_text);
    if (rung.soft_deviation) row.push_back(fmt::format("{:.1e}", *rung.soft_deviation));
    table.add(row);
  }
  std::string text =
      fmt::format("{}  (model {}, limit {})\ncorrect digits against the distance: {}\n\n{}\n",
                  to_string(walk.model, walk.limit.process()), walk.model.request.name,
                  walk.limit.name(), walk.limit.distance(), table.text());
  for (const Cause& cause : walk.causes)
    text += fmt::format("cause at 1e-{}: {}\n", decade, cause.detail);
  if (!walk.theorem) return text;
  const CheckResult& theorem = *walk.theorem;
  return text + fmt::format("{}, with the widths at zero: {}, {}\n", theorem.name,
                            to_string(theorem.status),
                            theorem.status == Status::pass
                                ? digits_text(theorem.digits.value_or(0)) + " digits"
                                : theorem.detail);
}

void print_walk_as_json(const Walk& walk) {
  Json result = result_of(walk.model);
  result.update({{"process", to_string(walk.model, walk.limit.process())},
                 {"method", to_string(walk.methods.front())},
                 {"digits", walk.digits},
                 {"limit", walk.limit.name()},
                 {"distance", walk.limit.distance()},
                 {"causes", Json::array()}});
  for (const Cause& cause : walk.causes) result["causes"].push_back(as_json(cause));
  if (const auto& theorem = walk.theorem) {
    result["soft_theorem"] = {
        {"name", theorem->name},
        {"status", to_string(theorem->status)},
        {"digits", theorem->digits ? Json(shown_digits(*theorem->digits)) : Json()},
        {"detail", theorem->detail}};
  }
  int decade = 0;
  for (const Rung& rung : walk.rungs) {
    Json point = rung.measurements.front().as_json(walk.digits);
    point["distance"] = std::stod(fmt::format("1e-{}", ++decade));
    for (std::size_t i = 0; i < walk.methods.size(); ++i)
      point["methods"][to_string(walk.methods[i])] = rung.measurements[i].as_json(walk.digits);
    if (rung.soft_deviation) point["soft_deviation"] = *rung.soft_deviation;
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
      for (const Rung& rung : walk.rungs) {
        distance /= 10;
        curve.points.push_back({distance, distance, rung.measurements[method].digits[type]});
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
  Walk walk{model, Limit(arguments.text("--limit"), model, process, sqrts, arguments.seed()),
            methods_for(arguments, model, process), arguments.digits()};
  if (walk.limit.kind() == Limit::Kind::soft)
    walk.theorem = check_soft_theorem(walk.limit, {.digits = 20});
  climb(walk, decades, arguments.jobs());
  if (arguments.has("--plot")) write_plot(arguments.text("--plot"), walk_figure(walk));
  arguments.json() ? print_walk_as_json(walk) : fmt::print("{}", walk_text(walk));
  return walk.theorem && walk.theorem->status == Status::fail ? exit_check_failed : exit_done;
}

}  // namespace helicheck
