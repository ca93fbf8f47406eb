#include "src/eval/report.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "analysis/diagram_subsets.h"
#include "analysis/file_sample.h"
#include "analysis/listing.h"
#include "src/output/amplitude_table.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "src/sample.h"

namespace helicheck {
namespace {

/// What all points of one process have in common.
struct PointLayout {
  /// Empty unless each point names its process.
  std::string process;
  std::vector<std::string> names;
  std::vector<Helicities> helicities;
};

std::vector<PointLayout> layouts_of(const Evaluation& request, bool names_processes) {
  std::vector<PointLayout> layouts;
  for (const Process* process : processes_of(request)) {
    PointLayout& layout = layouts.emplace_back();
    if (process == nullptr) continue;
    if (names_processes) layout.process = to_string(request.model, *process);
    for (const int particle : process->particles)
      layout.names.push_back(request.model.particles[particle].name);
    if (request.helicities) layout.helicities = all_helicities(request.model, *process);
  }
  return layouts;
}

/// Decimals need no escapes, and there may be millions, so they are written directly.
std::string point_as_json(const Evaluation& request, const ListedPoint& point,
                          const PointLayout& layout) {
  std::string text = point.index > 0 ? ",\n  {" : "  {";
  if (point.event > 0) text += fmt::format(R"("event":{},)", point.event);
  if (!layout.process.empty()) text += fmt::format(R"("process":{},)", json_line(layout.process));
  text += R"("momenta":[)";
  for (auto p = point.momenta.begin(); p != point.momenta.end(); p += 4)
    text += fmt::format(R"(["{}","{}","{}","{}"],)", p[0], p[1], p[2], p[3]);
  text.back() = ']';
  text += fmt::format(R"(,"me2":"{}")", point.values[0]);
  if (point.bounds[0]) text += fmt::format(R"(,"bound":"{}")", bound_text(*point.bounds[0]));
  if (point.move > 0) text += fmt::format(R"(,"moved":{})", point.move);
  if (request.amplitudes) {
    text += R"(,"amplitudes":)" +
            json_line(amplitudes_json(*request.amplitudes, point.amplitudes, request.digits));
  }
  if (layout.helicities.empty()) return text + '}';
  Json shares;
  for (std::size_t i = 0; i < layout.helicities.size(); ++i) {
    Json share{{"helicities", Json::array()}, {"me2", point.values[i + 1]}};
    for (const int twice : layout.helicities[i]) share["helicities"].push_back(twice / 2.0);
    if (point.bounds[i + 1]) share["bound"] = bound_text(*point.bounds[i + 1]);
    shares.push_back(std::move(share));
  }
  return fmt::format(R"({},"helicities":{}}})", text, json_line(shares));
}

std::string shares_as_text(const ListedPoint& point, const PointLayout& layout) {
  std::vector<std::string> header = layout.names;
  header.emplace_back("share of |M|^2");
  Table shares(header);
  for (std::size_t i = 0; i < layout.helicities.size(); ++i) {
    std::vector<std::string> row(layout.names.size());
    std::ranges::transform(layout.helicities[i], row.begin(), helicity_label);
    row.push_back(point.values[i + 1]);
    shares.add(std::move(row));
  }
  return shares.text();
}

std::string point_as_text(const Evaluation& request, const ListedPoint& point,
                          const PointLayout& layout) {
  Table momenta({"", "E", "px", "py", "pz"});
  for (auto p = point.momenta.begin(); const std::string& name : layout.names) {
    momenta.add({name, p[0], p[1], p[2], p[3]});
    p += 4;
  }
  const std::string heading = point.event == 0
                                  ? ""
                                  : fmt::format("event {}{}{}\n", point.event,
                                                layout.process.empty() ? "" : ": ", layout.process);
  std::string text = '\n' + heading + momenta.text();
  if (!layout.helicities.empty()) text += shares_as_text(point, layout);
  if (request.amplitudes) {
    text += amplitudes_text(request.model, request.process, *request.amplitudes, point.amplitudes,
                            request.digits);
  }
  return text + "|M|^2 = " + point.values[0] + '\n';
}

std::array<std::pair<const char*, CorrectNumber>, 3> named_numbers(const Summary& summary) {
  return {{{"min", summary.least}, {"mean", summary.mean}, {"max", summary.most}}};
}

void add_summary(Json& result, const Summary& summary, int digits) {
  for (const auto& [name, number] : named_numbers(summary)) {
    result[name] = to_decimal(number.value, digits);
    if (number.bound) result["bounds"][name] = bound_text(*number.bound);
  }
}

}  // namespace

EvalReport::EvalReport(const Evaluation& request, bool json, std::optional<std::string> family)
    : request_(request), json_(json), family_(std::move(family)) {}

Json EvalReport::head() const {
  const Model& model = request_.model;
  Json result = result_of(model);
  result["process"] = family_.value_or(to_string(model, request_.process));
  if (!request_.process.chosen_diagrams.empty())
    result["diagrams"] = numbers_of_diagrams(model, request_.process);
  result["method"] = to_string(request_.method);
  result["digits"] = request_.digits;
  result["verified"] = !request_.in_double;
  result["proved"] = is_proved(request_);
  const auto& file = request_.sample.file;
  if (!file || file->events == 0) return result;
  result["events"] = file->events;
  result["skipped"] = Json::array();
  for (const auto& [process, reason, count] : file->skipped) {
    result["skipped"].push_back({{"process", process}, {"count", count}});
    if (!reason.empty()) result["skipped"].back()["reason"] = reason;
  }
  for (const SampleFile::Subprocess& subprocess : file->subprocesses) {
    if (!family_ || subprocess.count == 0) continue;
    result["subprocesses"].push_back(
        {{"process", to_string(model, subprocess.process)}, {"count", subprocess.count}});
  }
  result["notes"] = file->notes;
  return result;
}

std::string EvalReport::title() const {
  const Model& model = request_.model;
  const Process& process = request_.process;
  const std::string subset =
      process.chosen_diagrams.empty()
          ? ""
          : "only diagrams " + diagram_list_text(numbers_of_diagrams(model, process)) + ", ";
  const std::string accuracy =
      request_.in_double ? "unverified double"
                         : fmt::format("{} digits, {}", request_.digits,
                                       is_proved(request_) ? "proved" : "two precisions agree");
  const std::string name = family_.value_or(to_string(model, process));
  return fmt::format("{}  ({}model {}, by {}, {})\n",
                     name.empty() ? "each event as its own process" : name, subset,
                     model.request.name, to_string(request_.method), accuracy);
}

void EvalReport::print_summaries(const Summaries& summaries) const {
  const int digits = request_.digits;
  report_move(summaries.total.move);
  Json result = head();
  result["count"] = request_.sample.count;
  add_summary(result, summaries.total, digits);
  Table whole({"points", std::to_string(request_.sample.count)});
  for (const auto& [name, number] : named_numbers(summaries.total))
    whole.add({fmt::format("{} |M|^2", name), to_decimal(number.value, digits)});
  Table parts({"process", "points", "min |M|^2", "mean |M|^2", "max |M|^2"});
  for (std::size_t i = 0, shown = 0; family_ && i < summaries.by_subprocess.size(); ++i) {
    const SampleFile::Subprocess& subprocess = request_.sample.file->subprocesses[i];
    if (subprocess.count == 0) continue;
    add_summary(result["subprocesses"][shown++], summaries.by_subprocess[i], digits);
    std::vector row{to_string(request_.model, subprocess.process),
                    std::to_string(subprocess.count)};
    for (const auto& [name, number] : named_numbers(summaries.by_subprocess[i]))
      row.push_back(to_decimal(number.value, digits));
    parts.add(std::move(row));
  }
  if (json_) return print_json(result);
  fmt::print("{}{}{}", title(), whole.text(), family_ ? '\n' + parts.text() : "");
}

void EvalReport::print_points() const {
  const std::vector<PointLayout> layouts = layouts_of(request_, family_.has_value());
  const auto text_of = [&](const ListedPoint& point) {
    return (json_ ? point_as_json : point_as_text)(request_, point, layouts[point.process]);
  };
  const Listing listing = listing_of(request_, text_of, ProgressLine().counter("evaluating"));
  report_move(listing.move);
  const auto print_listing = [&] {
    constexpr std::size_t block = std::size_t{1} << 16;
    for (std::size_t at = 0; at < listing.text.size(); at += block)
      fmt::print("{}", listing.text.read(at, block));
  };
  const auto& amplitudes = request_.amplitudes;
  if (json_) {
    Json result = head();
    if (amplitudes) result.update(flows_json(request_.model, request_.process, *amplitudes));
    return print_json(result, "points", print_listing);
  }
  fmt::print("{}{}", title(),
             amplitudes ? flows_text(request_.model, request_.process, *amplitudes) : "");
  print_listing();
}

}  // namespace helicheck
