#include "src/output/check_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/drawing/drawings.h"
#include "base/xml_text.h"
#include "checks/compare.h"
#include "helicheck_config.h"
#include "src/output/check_report.h"

namespace helicheck {
namespace {

constexpr const char* page_style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 62em;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.5em; margin-bottom: .2em }
h2 { font-size: 1.15em; margin-top: 1.8em; border-bottom: 1px solid #d0d7de }
h3 { font-size: 1em; margin: 0 0 .5em }
code, pre { font: 13px/1.45 ui-monospace, monospace }
pre { background: #f6f8fa; padding: .7em; white-space: pre-wrap }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .2em 1em .2em 0; border-bottom: 1px solid #eaeef2 }
th, td.number { white-space: nowrap }
section { border: 1px solid #d0d7de; border-radius: 6px; padding: 1em; margin: 1em 0 }
summary { cursor: pointer }
figure { margin: 1em 0 } figure svg { max-width: 100%; height: auto }
figcaption, .aside { color: #57606a }
.verdict { padding: .8em 1em; border-left: 6px solid; margin: 1em 0 }
.verdict p { margin: .2em 0 } .verdict strong { font-size: 1.3em }
.sound { border-color: #1a7f37; background: #eefbf1 }
.faulty { border-color: #cf222e; background: #fff1f0 }
.incomplete { border-color: #9a6700; background: #fff8dc }
.pass { color: #1a7f37 } .fail { color: #cf222e; font-weight: 600 } .skip { color: #57606a }
)";

std::string html_element(const std::string& tag, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, xml_escaped(text));
}

std::string verdict_box(const CheckReport& report) {
  const Verdict verdict = report.passed()          ? Verdict::sound
                          : report.is_incomplete() ? Verdict::incomplete
                                                   : Verdict::faulty;
  std::string html = fmt::format("<div class=\"verdict {}\">\n", to_string(verdict));
  if (const auto& model = report.model) {
    html += fmt::format(
        "<p><strong>{}{}</strong>: {}</p>\n<p>{} vertices, {} evaluated, {} constrained</p>\n",
        to_string(model->verdict),
        model->verdict == Verdict::sound && !model->is_unitary() ? ", but not unitary" : "",
        xml_escaped(model->reason), model->vertices, model->evaluated, model->constrained);
  }
  html +=
      fmt::format("<p>{} checks passed, {} failed, {} skipped</p>\n", report.count(Status::pass),
                  report.count(Status::fail), report.count(Status::skip));
  if (!report.suspects.empty())
    html += html_element("p", "Likeliest cause: " + report.suspects[0].detail);
  if (report.suspects.empty() && report.model && !report.model->is_unitary())
    html += html_element("p", "First cause of growth: " + report.model->growth[0].cause);
  return html + "</div>\n";
}

std::string failure_list(const std::vector<CheckResult>& failures, bool is_open) {
  constexpr std::size_t most_listed = 200;
  if (failures.empty()) return "";
  std::string html =
      fmt::format("<details{}><summary>{} failing {}</summary>\n<ul>\n", is_open ? " open" : "",
                  failures.size(), failures.size() == 1 ? "check" : "checks");
  for (std::size_t i = 0; i < std::min(failures.size(), most_listed); ++i) {
    html += fmt::format("<li>{}<br><span class=\"aside\">{}</span></li>\n",
                        xml_escaped(full_name(failures[i])), xml_escaped(failures[i].detail));
  }
  if (failures.size() > most_listed)
    html += fmt::format("<li>and {} more</li>\n", failures.size() - most_listed);
  return html + fmt::format("</ul>\n<p>To reproduce the first: <code>{}</code></p>\n</details>\n",
                            xml_escaped(failures[0].reproduce));
}

std::string figure_of(const Suspect::Example& example) {
  constexpr std::size_t most_diagrams = 12;
  const std::string svg = diagrams_svg(*example.model, example.process, most_diagrams);
  if (svg.empty()) return "";
  std::string caption = "The diagrams of an identity that fails: " + example.identity + '.';
  for (const auto& [order, most] : example.process.max_orders)
    caption += ' ' + order + " counts the operators of dimension five or more.";
  return "<figure>\n" + svg + html_element("figcaption", caption) + "</figure>\n";
}

std::string suspect_sections(const CheckReport& report) {
  constexpr std::size_t most_suspects = 20;
  const std::size_t shown = std::min(report.suspects.size(), most_suspects);
  std::string html = shown > 0 ? "<h2>Suspects</h2>\n" : "";
  std::set<std::string> drawn;
  for (std::size_t i = 0; i < shown; ++i) {
    const Suspect& suspect = report.suspects[i];
    html += "<section>\n" + html_element("h3", fmt::format("{}. {}", i + 1, suspect.detail));
    std::string rule;
    for (const std::string& line : suspect.rule) rule += xml_escaped(line) + '\n';
    if (!rule.empty()) html += "<pre>" + rule + "</pre>\n";
    if (suspect.example && drawn.insert(suspect.example->identity).second)
      html += figure_of(*suspect.example);
    html += failure_list(failures_of(report, i, i + 1), false) + "</section>\n";
  }
  const std::string others = failure_list(failures_of(report, shown), true);
  return others.empty()
             ? html
             : html + (shown > 0 ? "<h2>Other failures</h2>\n" : "<h2>Failures</h2>\n") + others;
}

std::string growth_table(const CheckReport& report) {
  if (!report.model || report.model->is_unitary()) return "";
  std::string html = "<h2>Unitarity</h2>\n<table>\n<tr><th>growth</th><th>cause</th></tr>\n";
  for (const std::vector<Growth>& group : growth_by_cause(*report.model))
    html += "<tr>" + html_element("td", growth_summary(group)) +
            html_element("td", group[0].cause) + "</tr>\n";
  return html + "</table>\n";
}

std::string summary_table(const CheckReport& report) {
  std::string html =
      "<h2>Checks</h2>\n<table>\n<tr><th>check</th><th>result</th><th>passed</th><th>failed</th>"
      "<th>skipped</th><th>digits</th></tr>\n";
  for (const CheckReport::Group& group : report.groups) {
    for (const std::vector<CheckResult>& row : by_subject(group.results)) {
      const CheckResult worst = worst_of(row);
      html += fmt::format(R"(<tr><td>{0}</td><td class="number {1}">{1}</td>)",
                          xml_escaped(worst.subject.empty() ? group.name : worst.subject),
                          to_string(worst.status));
      for (const Status status : {Status::pass, Status::fail, Status::skip})
        html += fmt::format(R"(<td class="number">{}</td>)",
                            std::ranges::count(row, status, &CheckResult::status));
      html += fmt::format("<td class=\"number\">{}</td></tr>\n", agreement_text(worst));
    }
  }
  return html + "</table>\n";
}

std::string notes_list(const CheckReport& report, const Model& model) {
  std::string items;
  for (const std::vector<std::string>& lines :
       {skip_reasons(report), report.notes, model.warnings}) {
    for (const std::string& line : lines) items += html_element("li", line);
  }
  return items.empty() ? "" : "<h2>Notes</h2>\n<ul>\n" + items + "</ul>\n";
}

}  // namespace

std::string report_html(const CheckReport& report, const Model& model,
                        const CheckOptions& options) {
  const std::string title = "Check of " + model.request.name;
  return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
         html_element("title", title) + "<style>" + page_style + "</style>\n</head>\n<body>\n" +
         html_element("h1", title) +
         fmt::format("<p class=\"aside\">helicheck {}, <code>{}</code></p>\n", HELICHECK_VERSION,
                     xml_escaped(command_line(model.request) + command_line(options))) +
         verdict_box(report) + suspect_sections(report) + growth_table(report) +
         summary_table(report) + notes_list(report, model) + "</body>\n</html>\n";
}

}  // namespace helicheck
