#include <fmt/core.h>

#include "analysis/evaluation.h"
#include "analysis/helicity_amplitudes.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/parallel/packet.h"
#include "base/text.h"
#include "src/amplitude_listing.h"
#include "src/commands/commands.h"
#include "src/output/json.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "src/process_notes.h"
#include "src/sample.h"
#include "src/subprocess_loop.h"

namespace helicheck {
namespace {

Json head_of(const Evaluation& request) {
  Json result = result_of(request.model);
  result["process"] = to_string(request.model, request.process);
  if (!request.process.chosen_diagrams.empty())
    result["diagrams"] = numbers_of_diagrams(request.model, request.process);
  result["method"] = to_string(request.method);
  result["digits"] = request.digits;
  result["verified"] = !request.in_double;
  result["proved"] = is_proved(request);
  return result;
}

std::string title_of(const Evaluation& request) {
  const std::string subset =
      request.process.chosen_diagrams.empty()
          ? ""
          : "only diagrams " +
                diagram_list_text(numbers_of_diagrams(request.model, request.process)) + ", ";
  return fmt::format("{}  ({}model {}, by {}, {})\n", to_string(request.model, request.process),
                     subset, request.model.request.name, to_string(request.method),
                     request.in_double
                         ? "unverified double"
                         : fmt::format("{} digits, {}", request.digits,
                                       is_proved(request) ? "proved" : "two precisions agree"));
}

void print_summary(const Evaluation& request, bool json) {
  const auto [least, mean, most, move] = summary_of(request, ProgressLine().counter("evaluating"));
  report_move(move);
  const std::array<std::pair<const char*, CorrectNumber>, 3> rows{
      {{"min", least}, {"mean", mean}, {"max", most}}};
  Json result = head_of(request);
  result["count"] = request.sample.count;
  Table table({"points", std::to_string(request.sample.count)});
  for (const auto& [name, number] : rows) {
    result[name] = to_decimal(number.value, request.digits);
    if (number.bound) result["bounds"][name] = bound_text(*number.bound);
    table.add({fmt::format("{} |M|^2", name), to_decimal(number.value, request.digits)});
  }
  json ? print_json(result) : fmt::print("{}{}", title_of(request), table.text());
}

struct Evaluated {
  std::vector<std::string> momenta;
  std::vector<std::string> values;
  /// Of each value that is given as zero.
  std::vector<std::optional<Mp>> bounds;
  double move = 0;
};

std::string point_as_json(const Evaluated& point, const std::vector<Helicities>& helicities) {
  Json entry;
  for (std::size_t i = 0; i < point.momenta.size(); ++i)
    entry["momenta"][i / 4].push_back(point.momenta[i]);
  entry["me2"] = point.values[0];
  if (point.bounds[0]) entry["bound"] = bound_text(*point.bounds[0]);
  if (point.move > 0) entry["moved"] = point.move;
  for (std::size_t i = 0; i < helicities.size(); ++i) {
    Json share{{"helicities", Json::array()}, {"me2", point.values[i + 1]}};
    for (const int twice : helicities[i]) share["helicities"].push_back(twice / 2.0);
    if (point.bounds[i + 1]) share["bound"] = bound_text(*point.bounds[i + 1]);
    entry["helicities"].push_back(std::move(share));
  }
  return json_line(entry);
}

std::string point_as_text(const Evaluation& request, const Evaluated& point,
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

void print_points(const Evaluation& request, bool json) {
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
      Evaluated evaluated{momenta_text(point.point, momentum_digits), {}, {}, point.move};
      for (const auto& [value, bound] :
           values_at(request, *element, point.point, sample.place(i))) {
        evaluated.values.push_back(to_decimal(value, request.digits));
        evaluated.bounds.push_back(bound);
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

int evaluate_process(const Arguments& arguments, const Model& model, const Process& whole) {
  const Process process =
      arguments.has("--diagrams")
          ? with_diagrams(model, whole,
                          parse_diagram_list(arguments.text("--diagrams"), "--diagrams"))
          : whole;
  const bool summary = arguments.has("--summary");
  const bool in_double = arguments.has("--double");
  const Evaluation request{model,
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
  for (const std::string& text : notes_on_me2(arguments, model, process)) remark(text);
  if (arguments.has("--amplitudes")) {
    print_amplitudes(request, arguments.has("--by-diagram"), arguments.json(), head_of(request),
                     title_of(request));
    return exit_done;
  }
  summary ? print_summary(request, arguments.json()) : print_points(request, arguments.json());
  return exit_done;
}

int run_eval(const Arguments& arguments) {
  arguments.exclude("--double", {"--digits"});
  arguments.exclude("--summary", {"--helicities", "--amplitudes"});
  arguments.exclude("--amplitudes", {"--helicities"});
  if (arguments.has("--by-diagram") && !arguments.has("--amplitudes"))
    throw InputError("--by-diagram needs --amplitudes");
  return run_on_subprocesses(arguments, load_requested_model(arguments.model_request()),
                             evaluate_process);
}

}  // namespace

Command eval_command() {
  std::vector<Option> options = sample_options();
  options.insert(
      options.end(),
      {{"--helicities", "", "list the share of each helicity state"},
       {"--amplitudes", "", "list the complex amplitude by helicity and colour flow"},
       {"--by-diagram", "", "with --amplitudes, also that of each diagram"},
       {"--diagrams", "LIST", "only these, such as 1,3-5, as the command diagrams numbers them"},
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
