#include <fmt/core.h>

#include "analysis/drawing/labels.h"
#include "analysis/file_sample.h"
#include "analysis/precision/survey.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/text_file.h"
#include "src/output/file.h"
#include "src/output/plot.h"
#include "src/output/progress.h"
#include "src/output/table.h"
#include "src/precision/digits.h"
#include "src/precision/reports.h"
#include "src/sample.h"

namespace helicheck {
namespace {

constexpr std::size_t saved_points = 10;

/// What the condition number leaves of an input with so many digits.
double digits_left(const Survey::Diagnosis& diagnosis, double input) {
  return std::max(0.0, input - std::log10(diagnosis.condition_number));
}

double digits_after_rounding(const Survey::Diagnosis& diagnosis) {
  return digits_left(diagnosis, fixed_types[double_type].most_digits);
}

double lost_in_arithmetic(const Survey::Entry& entry) {
  return std::max(0.0,
                  digits_after_rounding(*entry.diagnosis) - entry.measurement.digits[double_type]);
}

/// How many points have 0, 1, 2 ... correct digits.
std::vector<std::size_t> distribution_of(const Survey& survey, std::size_t type) {
  std::vector<std::size_t> counts(static_cast<std::size_t>(fixed_types.back().most_digits) + 1);
  for (const Survey::Entry& entry : survey.entries)
    ++counts[static_cast<std::size_t>(entry.measurement.digits[type])];
  return counts;
}

std::string distribution_text(const Survey& survey) {
  Table table({"correct digits", fixed_types[0].name, fixed_types[1].name, fixed_types[2].name});
  const std::array counts{distribution_of(survey, 0), distribution_of(survey, 1),
                          distribution_of(survey, 2)};
  for (std::size_t digits = 0; digits < counts[0].size(); ++digits) {
    std::vector row{std::to_string(digits)};
    for (const auto& of_type : counts)
      row.push_back(of_type[digits] > 0 ? std::to_string(of_type[digits]) : "");
    if (counts[0][digits] + counts[1][digits] + counts[2][digits] > 0) table.add(row);
  }
  std::vector<std::string> least{"least"};
  std::vector<std::string> median{"median"};
  for (std::size_t type = 0; type < fixed_types.size(); ++type) {
    std::vector<double> digits;
    digits.reserve(survey.entries.size());
    for (const Survey::Entry& entry : survey.entries)
      digits.push_back(entry.measurement.digits[type]);
    std::ranges::sort(digits);
    least.push_back(digits_text(digits.front()));
    median.push_back(digits_text(digits[digits.size() / 2]));
  }
  table.add(least);
  table.add(median);
  return fmt::format("\n{} points\n{}", survey.entries.size(), table.text());
}

/// Another program's |M|^2.
std::string given_text(const Survey& survey, std::size_t index, int digits) {
  const WorkingPrecision precision(2 * digits + 20);
  return to_decimal(to_mp(*survey.sample.file->points.at(index).exact.me2), digits);
}

std::string ratio_text(const ConstantRatio& ratio) {
  return ratio.exact ? ratio.exact->get_str() : fmt::format("{:.9g}", ratio.factor);
}

std::string verdict_text(const Survey& survey) {
  Table table({"point", "true |M|^2", "in the file", "correct digits",
               survey.ratio ? "without the factor" : ""});
  for (std::size_t i = 0; i < survey.entries.size(); ++i) {
    const Survey::Entry& entry = survey.entries[i];
    if (!entry.their_digits) continue;
    table.add({std::to_string(i + 1), to_decimal(entry.measurement.true_value(), survey.digits),
               given_text(survey, i, survey.digits), digits_text(*entry.their_digits),
               survey.ratio ? digits_text(entry.their_rescaled_digits) : ""});
  }
  std::string text = '\n' + table.text();
  if (!survey.ratio) return text;
  text += fmt::format("The file's |M|^2 is a constant factor of {} times the true value.\n",
                      ratio_text(*survey.ratio));
  for (const std::string& suspect : survey.ratio->suspects)
    text += fmt::format("  suspect: {}\n", suspect);
  if (survey.ratio->suspects.empty())
    text += "  no usual convention gives this factor: compare the couplings and other parameters\n";
  return text;
}

std::string diagnosis_text(const Survey& survey, std::size_t index) {
  const Survey::Entry& entry = survey.entries[index];
  const Survey::Diagnosis& diagnosis = *entry.diagnosis;
  Table table({"", "|M|^2", "correct digits"});
  table.add({"true", to_decimal(entry.measurement.true_value(), survey.digits)});
  for (std::size_t type = 0; type < fixed_types.size(); ++type) {
    table.add({fixed_types[type].name, entry.measurement.values[type],
               digits_text(entry.measurement.digits[type])});
  }
  std::string text = fmt::format("\n{}{}\n{}", survey.entries.size() > 1 ? "the worst is " : "",
                                 survey.sample.place(index), table.text());
  text += fmt::format(
      "input: the condition number is {:.2g}, so rounding the momenta to double leaves {} digits\n",
      diagnosis.condition_number, digits_text(digits_after_rounding(diagnosis)));
  if (entry.given_digits > 0) {
    text += fmt::format(
        "input: the file's momenta have {} digits, which fix |M|^2 to about {} digits\n",
        entry.given_digits, digits_text(digits_left(diagnosis, entry.given_digits)));
  }
  text += fmt::format("arithmetic: double loses {} digits more\n",
                      digits_text(lost_in_arithmetic(entry)));
  for (const Cause& cause : diagnosis.causes) text += fmt::format("cause: {}\n", cause.detail);
  if (diagnosis.causes.empty())
    text += "cause: no large cancellation between diagrams, and no small denominator\n";
  if (!diagnosis.helicity.empty())
    text += fmt::format("helicity with the largest error: {}\n", diagnosis.helicity);
  return text;
}

Json entry_as_json(const Survey& survey, std::size_t index) {
  const Survey::Entry& entry = survey.entries[index];
  Json point = as_json(entry.measurement, survey.digits);
  if (const auto& file = survey.sample.file; file && file->events > 0)
    point["event"] = file->points.at(index).event;
  if (entry.move > 0) point["moved"] = entry.move;
  if (entry.their_digits) {
    point["me2_given"] =
        given_text(survey, index, std::max(survey.digits, fixed_types[double_type].printed_digits));
    point["correct_digits_given"] = shown_digits(*entry.their_digits);
    if (survey.ratio)
      point["correct_digits_given_rescaled"] = shown_digits(entry.their_rescaled_digits);
  }
  if (!entry.diagnosis) return point;
  point.update(
      {{"condition_number", entry.diagnosis->condition_number},
       {"digits_after_rounding_input", shown_digits(digits_after_rounding(*entry.diagnosis))},
       {"digits_lost_in_arithmetic", shown_digits(lost_in_arithmetic(entry))},
       {"worst_helicity", entry.diagnosis->helicity},
       {"causes", Json::array()}});
  if (entry.given_digits > 0)
    point["digits_fixed_by_file"] = shown_digits(digits_left(*entry.diagnosis, entry.given_digits));
  for (const Cause& cause : entry.diagnosis->causes) point["causes"].push_back(as_json(cause));
  return point;
}

void print_survey_as_json(const Survey& survey) {
  Json result = result_of(survey.model);
  result.update({{"process", to_string(survey.model, survey.process)},
                 {"method", to_string(survey.method)},
                 {"digits", survey.digits},
                 {"worst", survey.worst_first.front()}});
  for (std::size_t type = 0; type < fixed_types.size(); ++type)
    result["distribution"][fixed_types[type].name] = distribution_of(survey, type);
  if (survey.ratio)
    result["ratio"] = {
        {"factor", survey.ratio->exact ? survey.ratio->exact->get_d() : survey.ratio->factor},
        {"suspects", survey.ratio->suspects}};
  std::vector<std::string> pieces(survey.entries.size());
  for (std::size_t i = 0; i < pieces.size(); ++i)
    pieces[i] = (i > 0 ? ",\n  " : "  ") + json_line(entry_as_json(survey, i));
  print_json(result, "points", pieces);
}

std::string worst_points_file(const Survey& survey) {
  constexpr int digits = 40;
  std::string text = "# E px py pz of the points with the fewest correct digits\n";
  for (const std::size_t index :
       std::span(survey.worst_first).first(std::min(saved_points, survey.worst_first.size()))) {
    text += fmt::format("\n# point {}: {} digits in double\n", index + 1,
                        digits_text(survey.entries[index].measurement.digits[double_type]));
    const std::vector<std::string> components =
        momenta_text(survey.sample.point(index).point, digits);
    for (auto p = components.begin(); p != components.end(); p += 4)
      text += joined({p, p + 4}, " ") + '\n';
  }
  return text;
}

Figure distribution_figure(const Survey& survey) {
  Chart chart{.x_label = "correct digits", .y_label = "points", .curves = {}};
  for (std::size_t type = 0; type < fixed_types.size(); ++type) {
    Curve& curve = chart.curves.emplace_back(Curve{fixed_types[type].name, {}});
    for (const std::size_t count : distribution_of(survey, type)) {
      const auto digits = static_cast<double>(curve.points.size());
      curve.points.push_back({digits, digits + 1, static_cast<double>(count)});
    }
  }
  return {process_label(survey.model, survey.process),
          fmt::format("{} points; by {}", survey.entries.size(), to_string(survey.method)),
          {chart}};
}

}  // namespace

int report_points(const Arguments& arguments, const Model& model, const Process& process) {
  if (arguments.has("--worst")) require_writable(arguments.text("--worst"));
  const Sample sample = sample_of(arguments, model, process, 1000, limits::listed_points);
  warn_beyond_cutoff(model, process, sample.sqrts);
  const Survey survey = survey_of(model, process, sample, method_of(arguments), arguments.digits(),
                                  arguments.jobs(), ProgressLine().counters());
  report_move(std::ranges::max(survey.entries, {}, &Survey::Entry::move).move);
  if (arguments.has("--worst")) write_output(arguments.text("--worst"), worst_points_file(survey));
  if (arguments.has("--plot")) write_plot(arguments.text("--plot"), distribution_figure(survey));
  if (arguments.json()) {
    print_survey_as_json(survey);
    return exit_done;
  }
  std::string text = fmt::format("{}  (model {}, by {})\n", to_string(model, process),
                                 model.request.name, to_string(survey.method));
  if (survey.judges()) {
    text += verdict_text(survey);
  } else if (sample.count > 1) {
    text += distribution_text(survey);
  }
  text += diagnosis_text(survey, survey.worst_first.front());
  if (sample.count > 1 && !arguments.has("--worst"))
    text += "\n--worst FILE saves the worst points as a momenta file.\n";
  fmt::print("{}", text);
  return exit_done;
}

}  // namespace helicheck
