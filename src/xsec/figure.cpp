#include <fmt/core.h>

#include <filesystem>

#include "analysis/drawing/labels.h"
#include "base/text.h"
#include "src/xsec/report.h"

namespace helicheck {
namespace {

std::string symbol_of(const Study& study) { return study.is_decay() ? "\u0393" : "\u03C3"; }

std::string name_of(const Scan& scan) { return scan.is_energy() ? "\u221As" : scan.name; }

bool is_in_gev(const Study& study, const Scan& scan) {
  if (scan.is_energy()) return true;
  const Parameter* parameter = study.model.parameters.find(scan.name);
  const std::set<std::string> scales{"lambda", "ms", "md", "lambda_t", "m_hewett", "mpl"};
  return parameter != nullptr &&
         (parameter->block == "MASS" || parameter->block == "DECAY" || scales.contains(scan.name));
}

/// By the values of the scans from `first` on.
std::string label_of(const Study& study, const Study::Run& run, std::size_t first) {
  std::vector<std::string> pieces;
  for (std::size_t i = first; i < study.scans.size(); ++i)
    pieces.push_back(name_of(study.scans[i]) + " = " + run.values[i]);
  return pieces.empty()
             ? "model " + std::filesystem::path(study.model.request.name).filename().string()
             : joined(pieces, ", ");
}

/// Adds the Standard Model once if it is the same for all curves, else beside each.
void add_baseline(Chart& chart, std::vector<Curve> standard) {
  const auto like_the_first = [&](const Curve& curve) {
    return std::ranges::equal(curve.points, standard.front().points, {}, &PlotPoint::y,
                              &PlotPoint::y);
  };
  if (standard.empty()) {
    chart.curves.front().is_baseline = chart.curves.size() > 1;
  } else if (std::ranges::all_of(standard, like_the_first)) {
    chart.curves.insert(chart.curves.begin(), {"Standard Model", standard.front().points, true});
  } else {
    for (int i = 0; i < std::ssize(standard); ++i) {
      chart.curves.push_back(
          {"Standard Model, " + standard[i].label, standard[i].points, false, i, 1});
    }
  }
}

Chart histogram_chart(const Study& study, std::size_t histogram) {
  const Binning& binning = study.request.histograms[histogram];
  const std::string& name = binning.observable.text();
  const std::string unit = binning.observable.unit();
  Chart chart{unit.empty() ? name : fmt::format("{} [{}]", name, unit),
              fmt::format("d{}/d{} [{}{}]", symbol_of(study), name, study.unit(),
                          unit.empty() ? "" : '/' + unit),
              {}};
  const auto curve_of = [&](const Study::Run& run, const Integral& integral) {
    Curve curve{label_of(study, run, 0), {}};
    const double width = (binning.high - binning.low) / binning.bins;
    for (int bin = 0; bin < binning.bins; ++bin) {
      const Estimate& estimate = integral.histograms[histogram][bin + 1];
      curve.points.push_back({binning.edge(bin), binning.edge(bin + 1), estimate.value / width,
                              estimate.error / width});
    }
    return curve;
  };
  std::vector<Curve> standard;
  for (const Study::Run& run : study.runs) {
    chart.curves.push_back(curve_of(run, run.integral));
    if (run.standard_model) standard.push_back(curve_of(run, *run.standard_model));
  }
  add_baseline(chart, std::move(standard));
  return chart;
}

Chart scan_chart(const Study& study) {
  const Scan& scan = study.scans.front();
  Chart chart{name_of(scan) + (is_in_gev(study, scan) ? " [GeV]" : ""),
              fmt::format("{} [{}]", symbol_of(study), study.unit()),
              {}};
  std::vector<Curve> standard;
  for (std::size_t i = 0; i < study.runs.size(); ++i) {
    const Study::Run& run = study.runs[i];
    const double x = numeric_value(run.values.front()).value();
    const auto add = [&](std::vector<Curve>& curves, const Estimate& estimate) {
      if (i % scan.values.size() == 0) curves.push_back({label_of(study, run, 1), {}});
      curves.back().points.push_back({x, x, estimate.value, estimate.error});
    };
    add(chart.curves, run.integral.total);
    if (run.standard_model) add(standard, run.standard_model->total);
  }
  add_baseline(chart, std::move(standard));
  return chart;
}

}  // namespace

Figure figure_of(const Study& study) {
  std::vector<std::string> conditions;
  if (!study.is_decay() && !study.scans_energy())
    conditions.push_back(fmt::format("\u221As = {} GeV", to_string(study.request.sqrts)));
  for (const Observable& cut : study.request.cuts) conditions.push_back(cut.text());
  const auto polarisation = study.polarisation();
  if (polarisation[0] != 0 || polarisation[1] != 0) {
    conditions.push_back(
        fmt::format("polarisation {}, {}", to_string(polarisation[0]), to_string(polarisation[1])));
  }
  for (const Setting& setting : study.model.request.settings) {
    if (std::ranges::count(study.scans, setting.name, &Scan::name) == 0)
      conditions.push_back(setting.name + " = " + setting.value);
  }
  Figure figure{process_label(study.model, study.process), joined(conditions, "; "), {}};
  for (std::size_t h = 0; h < study.request.histograms.size(); ++h)
    figure.charts.push_back(histogram_chart(study, h));
  if (figure.charts.empty()) figure.charts.push_back(scan_chart(study));
  return figure;
}

}  // namespace helicheck
