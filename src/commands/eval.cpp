#include <fmt/core.h>

#include "base/certify.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/parallel/packet.h"
#include "base/text.h"
#include "numeric/currents/summary.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "src/sample.h"

namespace helicheck {
namespace {

/// Enough to tell any two doubles apart.
constexpr int digits_of_double = 17;

struct Request {
  Model model;
  Process process;
  Sample sample;
  Method method;
  int digits;
  bool in_double;
  bool helicities;
  int jobs;
};

[[noreturn]] void throw_not_finite(const std::string& place) {
  throw PoleError(
      place, "|M|^2 is not finite in double: a pole, or beyond its range; try without --double");
}

/// |M|^2, then its polarised shares if they are asked for.
std::vector<Mp> values_at(const Request& request, const MatrixElement& element, const Point& point,
                          const std::string& place) {
  const auto compute = [&] {
    const Arithmetic arithmetic = request.in_double ? Arithmetic::float64 : Arithmetic::multiple;
    const Momenta<Mp> momenta = point.momenta();
    std::vector<Mp> values{element.me2(momenta, arithmetic)};
    if (request.helicities)
      std::ranges::move(element.polarised(momenta, arithmetic), std::back_inserter(values));
    return values;
  };
  if (request.in_double) {
    const WorkingPrecision precision(point.input_digits + 2 * digits_of_double);
    std::vector<Mp> values = compute();
    if (!std::ranges::all_of(values, is_finite)) throw_not_finite(place);
    return values;
  }
  try {
    return certified(compute, request.digits, point.input_digits);
  } catch (const PoleError& error) {
    throw PoleError(place, error.what());
  }
}

Json head_of(const Request& request) {
  Json result = result_of(request.model);
  result["process"] = to_string(request.model, request.process);
  result["method"] = to_string(request.method);
  result["digits"] = request.digits;
  result["verified"] = !request.in_double;
  return result;
}

std::string title_of(const Request& request) {
  return fmt::format(
      "{}  (model {}, by {}, {})\n", to_string(request.model, request.process),
      request.model.request.name, to_string(request.method),
      request.in_double ? "unverified double" : fmt::format("{} digits", request.digits));
}

/// The least, the largest and the sum.
std::array<Mp, 3> summary_of(const Request& request, const Arguments& arguments) {
  ProgressLine progress;
  const Sample& sample = request.sample;
  if (request.in_double && sample.random && request.method == Method::currents) {
    const DoubleSummary summary = summarise_random_points(
        request.model, request.process, energy_of(arguments, request.process), arguments.seed(),
        sample.count, request.jobs, progress.counter("evaluating"));
    if (!std::isfinite(summary.sum)) throw_not_finite("");
    return {summary.least, summary.most, summary.sum};
  }
  const auto element = make_matrix_element(request.method, request.model, request.process);
  const auto merge = [](std::optional<std::array<Mp, 3>>& total, const std::array<Mp, 3>& part) {
    total = total ? std::array{std::min((*total)[0], part[0]), std::max((*total)[1], part[1]),
                               (*total)[2] + part[2]}
                  : part;
  };
  const Chunks chunks(sample.count, 1);
  const auto summarise = [&](std::size_t chunk) {
    std::optional<std::array<Mp, 3>> part;
    double move = 0;
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const ProjectedPoint point = sample.point(i);
      const Mp me2 = values_at(request, *element, point.point, sample.place(i)).front();
      merge(part, {me2, me2, me2});
      move = std::max(move, point.move);
    }
    Packet packet;
    for (const Mp& value : *part) packet.put(to_decimal(value, WorkingPrecision::digits()));
    return packet.put(move).take();
  };
  std::optional<std::array<Mp, 3>> total;
  double largest_move = 0;
  for (const std::string& answer :
       map_tasks(chunks.size(), request.jobs, summarise, progress.counter("evaluating"))) {
    std::array<std::string, 3> text;
    double move = 0;
    PacketReader(answer).get(text[0]).get(text[1]).get(text[2]).get(move);
    merge(total, {Mp(text[0]), Mp(text[1]), Mp(text[2])});
    largest_move = std::max(largest_move, move);
  }
  progress.wipe();
  report_move(largest_move);
  return *total;
}

void print_summary(const Request& request, const Arguments& arguments) {
  const WorkingPrecision precision(request.digits + 20);
  const auto [least, most, sum] = summary_of(request, arguments);
  const std::array<std::pair<const char*, Mp>, 3> rows{
      {{"min", least}, {"mean", sum / request.sample.count}, {"max", most}}};
  Json result = head_of(request);
  result["count"] = request.sample.count;
  Table table({"points", std::to_string(request.sample.count)});
  for (const auto& [name, value] : rows) {
    result[name] = to_decimal(value, request.digits);
    table.add({fmt::format("{} |M|^2", name), to_decimal(value, request.digits)});
  }
  arguments.json() ? print_json(result) : fmt::print("{}{}", title_of(request), table.text());
}

struct Evaluated {
  std::vector<std::string> momenta;
  std::vector<std::string> values;
  double move = 0;
};

std::string point_as_json(const Evaluated& point, const std::vector<Helicities>& helicities) {
  Json entry;
  for (std::size_t i = 0; i < point.momenta.size(); ++i)
    entry["momenta"][i / 4].push_back(point.momenta[i]);
  entry["me2"] = point.values[0];
  if (point.move > 0) entry["moved"] = point.move;
  for (std::size_t i = 0; i < helicities.size(); ++i) {
    Json share{{"helicities", Json::array()}, {"me2", point.values[i + 1]}};
    for (const int twice : helicities[i]) share["helicities"].push_back(twice / 2.0);
    entry["helicities"].push_back(std::move(share));
  }
  return json_line(entry);
}

std::string point_as_text(const Request& request, const Evaluated& point,
                          const std::vector<Helicities>& helicities) {
  std::vector<std::string> names;
  Table momenta({"", "E", "px", "py", "pz"});
  for (auto p = point.momenta.begin(); p != point.momenta.end(); p += 4) {
    names.push_back(request.model.particles[request.process.particles[names.size()]].name);
    momenta.add({names.back(), p[0], p[1], p[2], p[3]});
  }
  names.emplace_back("share of |M|^2");
  Table shares(names);
  for (std::size_t i = 0; i < helicities.size(); ++i) {
    std::vector<std::string> row(helicities[i].size());
    std::ranges::transform(helicities[i], row.begin(), helicity_label);
    row.push_back(point.values[i + 1]);
    shares.add(std::move(row));
  }
  return fmt::format("\n{}{}|M|^2 = {}\n", momenta.text(), helicities.empty() ? "" : shares.text(),
                     point.values[0]);
}

void print_points(const Request& request, bool json) {
  const auto element = make_matrix_element(request.method, request.model, request.process);
  const auto helicities = request.helicities ? all_helicities(request.model, request.process)
                                             : std::vector<Helicities>();
  const Sample& sample = request.sample;
  const int momentum_digits = std::max(request.digits, digits_of_double);
  const std::size_t bytes_of_a_point =
      (4 * request.process.legs() + 3 * helicities.size() + 1) * (momentum_digits + 8);
  if (sample.count * bytes_of_a_point > limits::listing_bytes) {
    throw InputError(
        fmt::format("the listing would exceed the limit of {} MiB: use --summary, or fewer points",
                    limits::listing_bytes >> 20));
  }
  const Chunks chunks(sample.count, 1);
  const auto evaluate = [&](std::size_t chunk) {
    std::string text;
    double move = 0;
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const ProjectedPoint point = sample.point(i);
      Evaluated evaluated{momenta_text(point.point, momentum_digits), {}, point.move};
      for (const Mp& value : values_at(request, *element, point.point, sample.place(i))) {
        evaluated.values.push_back(to_decimal(value, request.digits));
      }
      text += json ? (i > 0 ? ",\n  " : "  ") + point_as_json(evaluated, helicities)
                   : point_as_text(request, evaluated, helicities);
      move = std::max(move, point.move);
    }
    return Packet().put(move).put(text).take();
  };
  std::vector<std::string> pieces =
      map_tasks(chunks.size(), request.jobs, evaluate, ProgressLine().counter("evaluating"));
  double largest_move = 0;
  for (std::string& piece : pieces) {
    double move = 0;
    const std::string answer = std::move(piece);
    PacketReader(answer).get(move).get(piece);
    largest_move = std::max(largest_move, move);
  }
  report_move(largest_move);
  if (json) return print_json(head_of(request), "points", pieces);
  fmt::print("{}", title_of(request));
  for (const std::string& piece : pieces) fmt::print("{}", piece);
}

int run_eval(const Arguments& arguments) {
  arguments.exclude("--double", {"--digits"});
  arguments.exclude("--summary", {"--helicities"});
  const Model model = load_requested_model(arguments.model_request());
  const Process process = parse_process(model, arguments.text("PROCESS"));
  const bool summary = arguments.has("--summary");
  const bool in_double = arguments.has("--double");
  const Request request{model,
                        process,
                        sample_of(arguments, model, process, 1,
                                  summary ? limits::summarised_points : limits::listed_points),
                        method_of(arguments),
                        in_double ? digits_of_double : arguments.digits(),
                        in_double,
                        arguments.has("--helicities"),
                        arguments.jobs()};
  // The SIMD lanes make their own points, so the threshold is tested here.
  request.sample.point(0);
  warn_beyond_cutoff(model, process, request.sample.sqrts);
  summary ? print_summary(request, arguments) : print_points(request, arguments.json());
  return exit_done;
}

}  // namespace

Command eval_command() {
  std::vector<Option> options = sample_options();
  options.insert(options.end(),
                 {{"--helicities", "", "list the share of each helicity state"},
                  {"--double", "", "plain double arithmetic: fastest, and unverified"},
                  {"--summary", "", "print only the count, minimum, mean and maximum"}});
  return {"eval",
          "Evaluate |M|^2 at points of phase space",
          {"helicheck eval \"e+ e- > a grav\" --model rs --sqrts 1000 --cos 0.5 --digits 40",
           "helicheck eval \"g g > t t~ grav\" --sqrts 3000 --points 100000 --double --summary"},
          options,
          run_eval};
}

}  // namespace helicheck
