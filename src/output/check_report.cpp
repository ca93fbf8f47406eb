#include "src/output/check_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "checks/compare.h"
#include "src/output/json.h"
#include "src/output/table.h"
#include "src/output/xml.h"

namespace helicheck {
namespace {

using Results = std::vector<CheckResult>;

/// A faulty vertex can fail hundreds of checks.
constexpr int most_failures_shown = 12;
constexpr std::size_t most_suspects_shown = 5;

std::string mark_of(Status status) { return status == Status::fail ? "FAIL" : to_string(status); }

std::string agreement_text(const CheckResult& result) {
  if (result.digits && !result.exact) return fmt::format("{}", static_cast<int>(*result.digits));
  return result.exact ? "exact" : "";
}

int count_of(const Results& results, Status status) {
  return static_cast<int>(std::ranges::count(results, status, &CheckResult::status));
}

/// In the order in which they first appear.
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

std::string skips_text(const CheckReport& report) {
  std::map<std::string, int> reasons;
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& result : group.results) {
      if (result.status == Status::skip) ++reasons[result.detail];
    }
  }
  std::string text;
  for (const auto& [reason, count] : reasons)
    text += fmt::format("skipped {}: {}\n", count, reason);
  return text;
}

std::string failures_text(const CheckReport& report, bool all) {
  std::string text;
  int count = 0;
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& result : group.results) {
      if (result.status != Status::fail || (++count > most_failures_shown && !all)) continue;
      text += fmt::format("FAIL {}\n  {}\n", full_name(result), result.detail);
      if (!result.reproduce.empty()) text += fmt::format("  to reproduce: {}\n", result.reproduce);
    }
  }
  if (!all && count > most_failures_shown)
    text +=
        fmt::format("and {} more failures, which --verbose lists\n", count - most_failures_shown);
  for (std::size_t i = 0; i < std::min(report.suspects.size(), most_suspects_shown); ++i) {
    text += fmt::format("{}suspect {}: {}\n", i == 0 ? "\n" : "", i + 1, report.suspects[i].detail);
  }
  return text;
}

}  // namespace

std::string report_text(const CheckReport& report, bool every_check) {
  std::string remarks = every_check ? "" : skips_text(report);
  for (const std::string& note : report.notes) remarks += note + '\n';
  std::string text = every_check ? full_table(report) : compact_table(report);
  for (const std::string& part : {remarks, failures_text(report, every_check)}) {
    if (!part.empty()) text += '\n' + part;
  }
  return text + fmt::format("\n{} passed, {} failed, {} skipped\n", report.count(Status::pass),
                            report.count(Status::fail), report.count(Status::skip));
}

void print_report_as_json(const CheckReport& report, const Model& model,
                          const CheckOptions& options) {
  Json result = result_of(model);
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
                                  {"detail", suspect.detail}});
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
