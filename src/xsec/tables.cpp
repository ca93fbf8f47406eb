#include <fmt/core.h>

#include "base/multiprecision.h"
#include "base/text.h"
#include "model/formula_parser.h"
#include "src/output/json.h"
#include "src/output/table.h"
#include "src/xsec/report.h"

namespace helicheck {
namespace {

const char* integrator_name(Integrator integrator) {
  return integrator == Integrator::monte_carlo ? "monte-carlo" : "quadrature";
}

/// The names of the columns and keys of a value and its error.
std::array<std::string, 2> keys_of(const Study& study) {
  if (study.is_decay()) return {"width", "error"};
  return {"sigma_pb", "error_pb"};
}

std::string shown(const std::string& value) {
  const auto number = numeric_value(value);
  return number ? fmt::format("{:.10g}", *number) : value;
}

std::vector<std::string> with(std::vector<std::string> start,
                              const std::vector<std::string>& more) {
  start.insert(start.end(), more.begin(), more.end());
  return start;
}

std::vector<std::string> scan_names(const Study& study) {
  std::vector<std::string> names(study.scans.size());
  std::ranges::transform(study.scans, names.begin(), &Scan::name);
  return names;
}

std::vector<std::string> scan_values(const Study::Run& run) {
  std::vector<std::string> values(run.values.size());
  std::ranges::transform(run.values, values.begin(), shown);
  return values;
}

/// Of place 0 ... bins + 1.
std::array<std::string, 2> edges_of(const Binning& binning, int place) {
  return {place == 0 ? "-inf" : fmt::format("{:.10g}", binning.edge(place - 1)),
          place > binning.bins ? "inf" : fmt::format("{:.10g}", binning.edge(place))};
}

/// Calls `visit` for each bin, and for what lies outside the range if that is anything.
template <class Visit>
void for_each_bin(const Study& study, std::size_t histogram, const Visit& visit) {
  const Binning& binning = study.request.histograms[histogram];
  for (const Study::Run& run : study.runs) {
    for (int place = 0; place <= binning.bins + 1; ++place) {
      const Estimate& estimate = run.integral.histograms[histogram][place];
      if (estimate.value != 0 || (place > 0 && place <= binning.bins))
        visit(run, edges_of(binning, place), estimate);
    }
  }
}

Json integral_as_json(const Study& study, const Integral& integral) {
  const std::array<std::string, 2> keys = keys_of(study);
  const auto pair = [&](const Estimate& estimate) {
    return Json{{keys[0], estimate.value}, {keys[1], estimate.error}};
  };
  Json result = pair(integral.total);
  result["integrator"] = integrator_name(integral.integrator);
  result["evaluations"] = integral.points;
  result["histograms"] = Json::array();
  for (std::size_t h = 0; h < integral.histograms.size(); ++h) {
    const Binning& binning = study.request.histograms[h];
    const std::vector<Estimate>& places = integral.histograms[h];
    Json histogram{{"observable", binning.observable.text()},
                   {"underflow", pair(places.front())},
                   {"overflow", pair(places.back())}};
    for (int bin = 0; bin < binning.bins; ++bin) {
      histogram["bins"]
          .emplace_back(Json{{"low", binning.edge(bin)}, {"high", binning.edge(bin + 1)}})
          .update(pair(places[bin + 1]));
    }
    result["histograms"].push_back(std::move(histogram));
  }
  return result;
}

}  // namespace

std::optional<double> numeric_value(const std::string& value) {
  const Expr expr = parse_formula(value, "--scan");
  return expr.is_number() ? std::optional(to_double(to_mp(expr.number()))) : std::nullopt;
}

std::string estimate_text(const Estimate& estimate) {
  if (estimate.error == 0 || estimate.value == 0)
    return fmt::format("{:g} +- {:g}", estimate.value, estimate.error);
  const int digits = 2 + static_cast<int>(std::floor(std::log10(std::abs(estimate.value))) -
                                          std::floor(std::log10(estimate.error)));
  return fmt::format("{} +- {:.2g}", to_decimal(Mp(estimate.value), std::clamp(digits, 2, 11)),
                     estimate.error);
}

std::string text_of(const Study& study) {
  const std::string symbol = study.is_decay() ? "width" : "sigma";
  const std::string column = symbol + '/' + study.unit();
  std::string text =
      fmt::format("{}  (model {}", to_string(study.model, study.process), study.model.request.name);
  if (!study.is_decay() && !study.scans_energy())
    text += fmt::format(", sqrts = {} GeV", to_string(study.request.sqrts));
  for (const Observable& cut : study.request.cuts) text += ", " + cut.text();
  text += ")\n";
  if (study.scans.empty()) {
    const Integral& integral = study.runs.front().integral;
    text += fmt::format("{} = {} {}  ({}, {} points)\n", symbol, estimate_text(integral.total),
                        study.unit(), integrator_name(integral.integrator), integral.points);
  } else {
    Table table(with(scan_names(study), {column}));
    for (const Study::Run& run : study.runs)
      table.add(with(scan_values(run), {estimate_text(run.integral.total)}));
    text += '\n' + table.text();
  }
  for (std::size_t h = 0; h < study.request.histograms.size(); ++h) {
    Table table(with(scan_names(study), {study.request.histograms[h].observable.text() + " from",
                                         "to", column + " in the bin"}));
    for_each_bin(study, h, [&](const Study::Run& run, const auto& edges, const Estimate& estimate) {
      table.add(with(scan_values(run), {edges[0], edges[1], estimate_text(estimate)}));
    });
    text += '\n' + table.text();
  }
  for (const std::string& note : study.notes) text += "note: " + note + '\n';
  return text;
}

std::string csv_of(const Study& study) {
  const auto [value, error] = keys_of(study);
  const auto numbers = [](const Estimate& e) {
    return std::vector{fmt::format("{}", e.value), fmt::format("{}", e.error)};
  };
  if (study.request.histograms.empty()) {
    Table table(with(scan_names(study), {value, error}));
    for (const Study::Run& run : study.runs)
      table.add(with(scan_values(run), numbers(run.integral.total)));
    return table.csv();
  }
  Table table(with(scan_names(study), {"observable", "low", "high", value, error}));
  for (std::size_t h = 0; h < study.request.histograms.size(); ++h) {
    const std::string& name = study.request.histograms[h].observable.text();
    for_each_bin(study, h, [&](const Study::Run& run, const auto& edges, const Estimate& estimate) {
      table.add(with(with(scan_values(run), {name, edges[0], edges[1]}), numbers(estimate)));
    });
  }
  return table.csv();
}

void print_as_json(const Study& study) {
  Json result = result_of(study.model);
  result["process"] = to_string(study.model, study.process);
  if (!study.is_decay()) result["sqrts"] = to_string(study.request.sqrts);
  result["cuts"] = Json::array();
  for (const Observable& cut : study.request.cuts) result["cuts"].push_back(cut.text());
  const auto polarisation = study.polarisation();
  result["polarisation"] = {polarisation[0].get_d(), polarisation[1].get_d()};
  result["notes"] = study.notes;
  result["seed"] = study.request.seed;
  result["interrupted"] = study.interrupted;
  const auto of_run = [&](const Study::Run& run) {
    Json entry = integral_as_json(study, run.integral);
    if (run.standard_model) entry["standard_model"] = integral_as_json(study, *run.standard_model);
    return entry;
  };
  result.update(of_run(study.runs.front()));
  for (std::size_t r = 0; r < study.runs.size() && !study.scans.empty(); ++r) {
    Json entry;
    for (std::size_t i = 0; i < study.scans.size(); ++i) {
      const std::string& value = study.runs[r].values[i];
      const auto number = numeric_value(value);
      entry["at"][study.scans[i].name] = number ? Json(*number) : Json(value);
    }
    entry.update(of_run(study.runs[r]));
    result["scan"].push_back(std::move(entry));
  }
  print_json(result);
}

}  // namespace helicheck
