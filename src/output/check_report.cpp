#include "src/output/check_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <span>
#include <utility>

#include "base/xml_text.h"
#include "checks/compare.h"
#include "src/output/json.h"
#include "src/output/table.h"

namespace helicheck {
namespace {

using Results = std::vector<CheckResult>;

/// A faulty vertex can fail hundreds of checks.
constexpr std::size_t most_failures_shown = 12;
constexpr std::size_t most_shown_for_a_suspect = 3;
constexpr std::size_t most_suspects_shown = 5;

/// "1 more cause", "2 more causes"
std::string count_of_things(std::size_t count, const std::string& thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : thing.ends_with('s') ? "es" : "s");
}

std::string mark_of(Status status) { return status == Status::fail ? "FAIL" : to_string(status); }

int count_of(const Results& results, Status status) {
  return static_cast<int>(std::ranges::count(results, status, &CheckResult::status));
}

std::string compact_table(const CheckReport& report) {
  Table table({"", "", "checks", "digits", ""});
  for (const CheckReport::Group& group : report.groups) {
    table.add({group.name});
    for (const Results& row : by_subject(group.results)) {
      const CheckResult worst = worst_of(row);
      const int failed = count_of(row, Status::fail);
      const int skipped = count_of(row, Status::skip);
      std::string remark = failed > 0 ? fmt::format("{} failed", failed) : "";
      if (skipped > 0) remark += fmt::format("{}{} skipped", failed > 0 ? ", " : "", skipped);
      table.add({"  " + worst.subject, mark_of(worst.status), std::to_string(row.size()),
                 agreement_text(worst), remark});
    }
  }
  return table.text();
}

std::string full_table(const CheckReport& report) {
  Table table({"", "", "digits", ""});
  for (const CheckReport::Group& group : report.groups) {
    for (const Results& row : by_subject(group.results)) {
      table.add({row.front().subject.empty() ? group.name : row.front().subject});
      for (const CheckResult& result : row) {
        table.add({"  " + result.name, mark_of(result.status), agreement_text(result),
                   result.status == Status::fail ? "" : result.detail});
      }
    }
  }
  return table.text();
}

std::string failures_text(const Results& failures, std::size_t most, const std::string& indent) {
  std::string text;
  for (std::size_t i = 0; i < std::min(failures.size(), most); ++i) {
    const CheckResult& result = failures[i];
    text += fmt::format("{0}FAIL {1}\n{0}  {2}\n", indent, full_name(result), result.detail);
    if (!result.reproduce.empty() && (i == 0 || result.reproduce != failures[i - 1].reproduce))
      text += fmt::format("{}  to reproduce: {}\n", indent, result.reproduce);
  }
  if (failures.size() > most)
    text += fmt::format("{}and {}, which --verbose lists\n", indent,
                        count_of_things(failures.size() - most, "more failure"));
  return text;
}

/// The rule that a missing vertex should have, where the sentence had no room for it.
std::string missing_rule_text(const Suspect& suspect) {
  if (!suspect.vertex.starts_with("missing ") || suspect.rule.empty() ||
      suspect.detail.find(suspect.rule.back()) != std::string::npos)
    return "";
  std::string text = "  the rule is the sum of these terms, for the " + suspect.rule[0] + '\n';
  for (const std::string& line : std::span(suspect.rule).subspan(1)) text += "    " + line + '\n';
  return text;
}

/// The first suspects with the failures that they explain, a line for each further one that
/// explains some, and then the other failures.
std::string causes_text(const CheckReport& report, bool all) {
  constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
  std::string text;
  std::size_t further = 0;
  for (std::size_t i = 0; i < report.suspects.size(); ++i) {
    const Suspect& suspect = report.suspects[i];
    const Results failures = failures_of(report, i, i + 1);
    const bool is_shown_whole = all || i < most_suspects_shown;
    if (!is_shown_whole && (failures.empty() || ++further > most_failures_shown)) continue;
    text += fmt::format("suspect {}: {}\n", i + 1, suspect.detail);
    if (is_shown_whole) {
      text += missing_rule_text(suspect) +
              failures_text(failures, all ? unlimited : most_shown_for_a_suspect, "  ");
    }
  }
  if (further > most_failures_shown)
    text += fmt::format("and {}, which --verbose lists\n",
                        count_of_things(further - most_failures_shown, "more suspect"));
  const std::string others = failures_text(failures_of(report, report.suspects.size()),
                                           all ? unlimited : most_failures_shown, "");
  return text + (text.empty() || others.empty() ? "" : "\n") + others;
}

std::string growth_text(const CheckReport& report) {
  if (!report.model || report.model->is_unitary()) return "";
  const std::vector<std::vector<Growth>> groups = growth_by_cause(*report.model);
  std::string text = "the model is not unitary:\n";
  for (std::size_t i = 0; i < std::min(groups.size(), most_suspects_shown); ++i)
    text += fmt::format("  {}\n    {}\n", growth_summary(groups[i]), groups[i][0].cause);
  if (groups.size() > most_suspects_shown)
    text += fmt::format("  and {}, which --json lists\n",
                        count_of_things(groups.size() - most_suspects_shown, "more cause"));
  return text;
}

Json verdict_json(const ModelVerdict& verdict) {
  Json result{{"verdict", to_string(verdict.verdict)},
              {"reason", verdict.reason},
              {"unitary", verdict.is_unitary()},
              {"growth", Json::array()},
              {"coverage",
               {{"vertices", verdict.vertices},
                {"evaluated", verdict.evaluated},
                {"constrained", verdict.constrained},
                {"unconstrained", verdict.unconstrained}}},
              {"switched_on", Json::object()}};
  for (const auto& [process, power, scale, cause] : verdict.growth)
    result["growth"].push_back(
        {{"process", process}, {"power", power}, {"scale", scale}, {"cause", cause}});
  for (const auto& [name, value] : verdict.switched_on) result["switched_on"][name] = value;
  return result;
}

}  // namespace

std::vector<Results> by_subject(const Results& results) {
  std::vector<Results> rows;
  std::map<std::string, std::size_t> positions;
  for (const CheckResult& result : results) {
    const auto [entry, is_new] = positions.emplace(result.subject, rows.size());
    if (is_new) rows.emplace_back();
    rows[entry->second].push_back(result);
  }
  return rows;
}

std::string agreement_text(const CheckResult& result) {
  if (result.digits && !result.exact) return fmt::format("{}", static_cast<int>(*result.digits));
  return result.exact ? "exact" : "";
}

std::vector<std::string> skip_reasons(const CheckReport& report) {
  std::map<std::string, int> reasons;
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& result : group.results) {
      if (result.status == Status::skip) ++reasons[result.detail];
    }
  }
  std::vector<std::string> lines;
  lines.reserve(reasons.size());
  for (const auto& [reason, count] : reasons)
    lines.push_back(fmt::format("skipped {}: {}", count, reason));
  return lines;
}

Results failures_of(const CheckReport& report, std::size_t first, std::optional<std::size_t> end) {
  Results failures;
  for (const CheckReport::Group& group : report.groups) {
    std::ranges::copy_if(group.results, std::back_inserter(failures),
                         [&](const CheckResult& result) {
                           if (result.status != Status::fail || !result.suspect)
                             return result.status == Status::fail && !end;
                           return std::cmp_greater_equal(*result.suspect, first) &&
                                  (!end || std::cmp_less(*result.suspect, *end));
                         });
  }
  return failures;
}

std::vector<std::vector<Growth>> growth_by_cause(const ModelVerdict& verdict) {
  std::vector<std::vector<Growth>> groups;
  std::map<std::string, std::size_t> positions;
  for (const Growth& growth : verdict.growth) {
    const auto [entry, is_new] = positions.emplace(growth.cause, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(growth);
  }
  return groups;
}

std::string growth_summary(const std::vector<Growth>& group) {
  const Growth& first = group.front();
  // Scales have two digits, so this form writes those below a million out.
  return fmt::format(
      "{} grows too fast by E^{}, and unitarity is lost near {:g} GeV{}", first.process,
      first.power, first.scale,
      group.size() > 1 ? "; later in " + count_of_things(group.size() - 1, "more process") : "");
}

std::string verdict_text(const ModelVerdict& verdict) {
  return fmt::format(
      "verdict: {}{} ({})\ncoverage: {} vertices, {} evaluated, {} constrained\n",
      to_string(verdict.verdict),
      verdict.verdict == Verdict::sound && !verdict.is_unitary() ? ", but not unitary" : "",
      verdict.reason, verdict.vertices, verdict.evaluated, verdict.constrained);
}

std::string report_text(const CheckReport& report, bool every_check) {
  std::string remarks;
  for (const std::string& line : every_check ? std::vector<std::string>() : skip_reasons(report))
    remarks += line + '\n';
  for (const std::string& note : report.notes) remarks += note + '\n';
  const std::string table = every_check ? full_table(report) : compact_table(report);
  const std::string causes = causes_text(report, every_check);
  const std::string growth = growth_text(report);
  std::string text;
  // The remarks say why a check is incomplete.
  for (const std::string& part : !report.model ? std::vector{table, remarks, causes}
                                 : report.is_incomplete()
                                     ? std::vector{remarks, growth, table}
                                     : std::vector{causes, growth, table, remarks}) {
    if (!part.empty()) text += (report.model || !text.empty() ? "\n" : "") + part;
  }
  return text + fmt::format("\n{} passed, {} failed, {} skipped\n", report.count(Status::pass),
                            report.count(Status::fail), report.count(Status::skip));
}

void print_report_as_json(const CheckReport& report, const Model& model,
                          const CheckOptions& options) {
  Json result = result_of(model);
  if (report.model) result.update(verdict_json(*report.model));
  result.update({{"seed", options.seed},
                 {"passed", report.passed()},
                 {"checks", Json::array()},
                 {"suspects", Json::array()},
                 {"notes", report.notes}});
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& check : group.results) {
      // What holds exactly holds to all the digits that were asked for.
      const Json digits = check.digits  ? Json(std::floor(10 * *check.digits) / 10)
                          : check.exact ? Json(options.digits)
                                        : Json();
      result["checks"].push_back({{"name", full_name(check)},
                                  {"status", to_string(check.status)},
                                  {"digits", digits},
                                  {"detail", check.detail},
                                  {"exact", check.exact},
                                  {"group", group.name},
                                  {"reproduce", check.reproduce}});
      if (check.suspect) result["checks"].back()["suspect"] = *check.suspect;
    }
  }
  for (const Suspect& suspect : report.suspects) {
    const auto number = parse_decimal(suspect.factor);
    const Json factor = number                   ? Json(to_double(to_mp(*number)))
                        : suspect.factor.empty() ? Json()
                                                 : Json(suspect.factor);
    result["suspects"].push_back({{"vertex", suspect.vertex},
                                  {"particles", suspect.particles},
                                  {"factor", factor},
                                  {"detail", suspect.detail},
                                  {"rule", suspect.rule}});
  }
  print_json(result);
}

std::string report_junit(const CheckReport& report) {
  const auto counts = [](int passed, int failed, int skipped) {
    return fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}")",
                       passed + failed + skipped, failed, skipped);
  };
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"helicheck\" {}>\n",
      counts(report.count(Status::pass), report.count(Status::fail), report.count(Status::skip)));
  for (const auto& [group, results] : report.groups) {
    xml += fmt::format(" <testsuite name=\"{}\" {}>\n", xml_escaped(group),
                       counts(count_of(results, Status::pass), count_of(results, Status::fail),
                              count_of(results, Status::skip)));
    for (const CheckResult& result : results) {
      xml += fmt::format(R"(  <testcase classname="{}" name="{}">)", xml_escaped(group),
                         xml_escaped(full_name(result)));
      if (result.status == Status::skip)
        xml += fmt::format(R"(<skipped message="{}"/>)", xml_escaped(result.detail));
      if (result.status == Status::fail)
        xml += fmt::format(R"(<failure message="{}">{}</failure>)", xml_escaped(result.detail),
                           xml_escaped(result.reproduce));
      xml += "</testcase>\n";
    }
    xml += " </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace helicheck
