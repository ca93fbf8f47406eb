#include "analysis/study.h"

#include <set>

#include "analysis/cutoff.h"
#include "analysis/model_loader.h"
#include "analysis/process_notes.h"
#include "base/error.h"
#include "base/parallel/cluster.h"
#include "base/parallel/workers.h"
#include "model/diagrams.h"
#include "model/settings.h"

namespace helicheck {
namespace {

/// The process without KK lines, if that is another one and has diagrams.
std::optional<Process> standard_part(const Model& model, const Process& process) {
  Process standard = without_kaluza_klein_lines(model, process);
  if (standard.excluded == process.excluded || kaluza_klein_leg(model, process) ||
      find_diagrams(model, model.vertices, standard, 0).list.empty())
    return std::nullopt;
  return standard;
}

/// A scan may well start below a threshold, or where a coupling is zero.
Integral integral_or_zero(const Model& model, const Process& process,
                          const IntegrationRequest& request, bool in_scan,
                          const StudyObserver& observer) {
  try {
    if (!in_scan || is_open(model, process, request.sqrts))
      return integrate(model, process, request);
    observer.warn("some points of the scan are below the threshold");
  } catch (const NoDiagram& error) {
    if (!in_scan) throw;
    observer.warn(error.what());
  }
  Integral zero;
  for (const Binning& binning : request.histograms) zero.histograms.emplace_back(binning.bins + 2);
  return zero;
}

bool interrupted_anywhere() {
  return std::ranges::count(Cluster::exchange(interrupted() ? "yes" : "no"), "yes") > 0;
}

Rational energy_at(Rational sqrts, const std::vector<Scan>& scans,
                   const std::vector<std::string>& values) {
  for (std::size_t i = 0; i < scans.size(); ++i) {
    if (scans[i].is_energy()) sqrts = parse_exact_value(values[i], "--scan sqrts");
  }
  return sqrts;
}

}  // namespace

Conditions conditions_at(ModelRequest request, const Rational& sqrts,
                         const std::vector<Scan>& scans, const std::vector<std::string>& values) {
  const Rational energy = energy_at(sqrts, scans, values);
  for (std::size_t i = 0; i < scans.size(); ++i) {
    if (!scans[i].is_energy()) request.settings.push_back({scans[i].name, values[i]});
  }
  return {load_model(request), energy};
}

ProcessList subprocesses_along(const Model& first, const ModelRequest& request,
                               std::vector<Scan> scans, std::string_view text) {
  std::erase_if(scans, std::mem_fn(&Scan::is_energy));
  ProcessList all;
  std::set<std::string> seen;
  const auto points = combinations_of(scans);
  for (std::size_t i = 0; i < points.size(); ++i) {
    try {
      ProcessList list =
          expand_process(i == 0 ? first : conditions_at(request, 0, scans, points[i]).model, text);
      if (!list.is_list && all.processes.empty()) return list;
      all.is_list = true;
      for (const Process& process : list.processes) {
        if (seen.insert(to_string(first, process)).second) all.processes.push_back(process);
      }
    } catch (const NoDiagram&) {
      if (i + 1 == points.size() && all.processes.empty()) throw;
    }
  }
  return all;
}

void run_scans(Study& study, const ModelRequest& request, bool with_standard_model,
               const StudyObserver& observer) {
  const auto points = combinations_of(study.scans);
  const auto at = [&](const std::vector<std::string>& values) {
    // A large UFO takes a second to load.
    return std::ranges::all_of(study.scans, &Scan::is_energy)
               ? Conditions{study.model, energy_at(study.request.sqrts, study.scans, values)}
               : conditions_at(request, study.request.sqrts, study.scans, values);
  };
  // A bad value at the end of a scan should not wait for the points before it.
  at(points.back());
  const auto standard =
      with_standard_model ? standard_part(study.model, study.process) : std::nullopt;
  catch_interrupts();
  for (const std::vector<std::string>& values : points) {
    const auto [model, sqrts] = at(values);
    for (const std::string& warning : model.warnings) observer.warn(warning);
    for (const std::string& note :
         notes_on_beams(model, study.process, study.request.polarisation)) {
      if (std::ranges::count(study.notes, note) == 0) study.notes.push_back(note);
    }
    IntegrationRequest integration = study.request;
    integration.sqrts = sqrts;
    integration.progress = [&](const Estimate& estimate) {
      observer.progress(estimate, study.runs.size(), points.size());
    };
    Study::Run run{values, integral_or_zero(model, study.process, integration, !study.scans.empty(),
                                            observer)};
    if (standard)
      run.standard_model = integral_or_zero(model, *standard, integration, true, observer);
    integration.progress(run.integral.total);
    for (const std::string& warning : run.integral.warnings) observer.warn(warning);
    if (const auto warning = cutoff_warning(model, study.process, to_mp(sqrts),
                                            tower_leg(model, study.process).has_value()))
      observer.warn(*warning);
    study.runs.push_back(std::move(run));
    study.interrupted = interrupted_anywhere();
    if (study.interrupted) break;
  }
}

}  // namespace helicheck
