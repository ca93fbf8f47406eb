#include "checks/suite.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/model_loader.h"
#include "analysis/widths.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "checks/model_check.h"
#include "checks/paper/block_checks.h"
#include "checks/process/completeness.h"
#include "checks/process/coverage.h"
#include "checks/process/process_checks.h"
#include "checks/process/route_agreement.h"
#include "checks/process/soft_theorem.h"
#include "checks/process/textbook_agreement.h"
#include "checks/reference/reference_checks.h"
#include "model/built_in.h"
#include "model/inputs.h"

namespace helicheck {
namespace {

using Tasks = std::vector<CheckTask>;

void append(Tasks& tasks, Tasks more) { std::ranges::move(more, std::back_inserter(tasks)); }

void add_processes(Tasks& tasks, const Model& model, const Coverage& coverage,
                   const CheckOptions& options) {
  for (const Process& process : coverage.featured)
    append(tasks, process_checks(model, process, options));
  const std::string subject =
      fmt::format("{} more, for the other vertices", coverage.further.size());
  for (const Process& process : coverage.further) {
    for (const CheckTask& task : process_checks(model, process, options)) {
      const auto run = [task] {
        std::vector<CheckResult> results = task.run().results;
        for (CheckResult& result : results) result.name.insert(0, task.subject + ", ");
        return results;
      };
      tasks.push_back({task.group, subject, run, task.reproduce});
    }
  }
}

/// The paper's processes, and with --full all the featured ones.
void add_ginac(Tasks& tasks, const Model& model, const Coverage& coverage,
               const CheckOptions& options) {
  std::vector<Process> processes = papers_processes(model);
  for (const Process& process : coverage.featured) {
    if (options.full && std::ranges::count(processes, process.particles, &Process::particles) == 0)
      processes.push_back(process);
  }
  append(tasks, ginac_checks(model, processes, options));
}

void add_widths(Tasks& tasks, const Model& model, const CheckOptions& options,
                const std::string& reproduce) {
  for (int parent = 0; parent < std::ssize(model.particles); ++parent) {
    if (model.antiparticle(parent) < parent) continue;
    for (const Process& decay : two_body_channels(model, parent)) {
      tasks.push_back({"widths", model.particles[parent].name,
                       [=, &model] { return check_width(model, decay, options); }, reproduce});
    }
  }
}

void add_soft_theorems(Tasks& tasks, const Model& model, const CheckOptions& options) {
  for (const std::string text : {"e+ e- > w+ w- a", "g g > t t~ g", "e+ e- > t t~ grav"}) {
    if (!model.find_particle(words(text).back()) ||
        (model.parameters.at("alpha_s").value.is_zero() && text.starts_with('g')))
      continue;
    const Process process = parse_process(model, text);
    const auto run = [=, &model] {
      const Limit limit("soft:5", model, process, Kinematics(model, process).typical_energy(),
                        options.seed);
      return std::vector{check_soft_theorem(limit, options)};
    };
    tasks.push_back({"soft theorems", text, run,
                     fmt::format("helicheck precision {} --limit soft:5 {}", shell_word(text),
                                 command_line(model.request))});
  }
}

/// Those of the model, and of the smaller built-in models.
void add_bundled_references(Tasks& tasks, const Model& model, const CheckOptions& options) {
  const std::vector<std::string> files = bundled_reference_files();
  if (files.empty()) {
    const auto missing = [] {
      return std::vector<CheckResult>{
          {.name = "reference data",
           .status = Status::fail,
           .detail = "the folder reference_data was not found: the installation is incomplete"}};
    };
    tasks.push_back({"reference", "reference_data", missing});
  }
  const auto rank = [](const std::string& name) { return name == "sm" ? 0 : name == "rs" ? 1 : 2; };
  for (const std::string& file : files) {
    for (const ReferenceCase& reference : read_reference_file(file)) {
      if (rank(reference.model.name) > rank(model.request.name)) continue;
      CheckTask& task = tasks.emplace_back(reference_check(reference, options));
      task.subject = std::filesystem::path(file).filename().string();
      if (options.full) continue;
      task.run = [reference, run = task.run] {
        if (!is_slow(reference)) return run().results;
        return std::vector{skipped(fmt::format("case {}: {}", reference.number, reference.process),
                                   "a slow cross section: add --full")};
      };
    }
  }
}

CheckReport check_built_in(const Model& model, const CheckOptions& options, Tasks further) {
  const std::string reproduce =
      "helicheck check " + command_line(model.request) + command_line(options);
  const Coverage coverage = covering_processes(model);
  Tasks tasks{{"completeness", "", [=] { return check_completeness(options); }, reproduce}};
  // The longest tasks are among these: started last, they would leave the other cores idle.
  add_bundled_references(tasks, model, options);
  append(tasks, block_checks(model, options));
  add_processes(tasks, model, coverage, options);
  add_ginac(tasks, model, coverage, options);
  add_soft_theorems(tasks, model, options);
  add_widths(tasks, model, options, reproduce);
  append(tasks, std::move(further));
  CheckReport report = check_model(model, options, tasks);
  std::ranges::stable_partition(
      report.groups, [](const CheckReport::Group& group) { return group.name != "reference"; });
  report.notes.push_back(fmt::format("coverage: the {} processes use {} of the {} vertices",
                                     coverage.featured.size() + coverage.further.size(),
                                     model.vertices.size() - coverage.unused.size(),
                                     model.vertices.size()));
  for (const int vertex : coverage.unused) {
    report.notes.push_back("no process uses the vertex " +
                           model.names_of(model.vertices[vertex].particles));
  }
  return report;
}

CheckReport check_laws(const Model& model, const CheckOptions& options, Tasks further) {
  if (model.built_in) return check_built_in(model, options, std::move(further));
  append(further, lagrangian_checks(model, options));
  if (std::ranges::count(model.particles, Spin::rarita_schwinger, &Particle::spin) != 0) {
    further.push_back({"completeness", "", [=] { return check_completeness(options); },
                       "helicheck check " + command_line(model.request) + command_line(options)});
  }
  const Model whole = with_all_vertices(model);
  CheckReport report = check_model(whole, options, further);
  // In unitary gauge nothing was said of the Goldstone bosons.
  std::ranges::copy_if(whole.warnings, std::back_inserter(report.notes), [&](const auto& warning) {
    return std::ranges::count(model.warnings, warning) == 0;
  });
  return report;
}

/// Complex masses make the Lagrangian non-hermitian, so its laws are checked at the real ones.
CheckReport check_whole_model(const Model& model, const CheckOptions& options) {
  if (model.request.width_scheme != WidthScheme::complex_mass)
    return check_laws(model, options, {});
  ModelRequest request = model.request;
  request.width_scheme = WidthScheme::s_channel;
  return check_laws(load_model(request), options, checks_with_widths_on(model, options));
}

/// The parameters of a case reach a UFO by their entry in a card, or else by their name.
/// Those that it lacks keep the values of the model's own card.
ModelRequest transferred(const ModelRequest& of_case, const Model& model) {
  ModelRequest request = model.request;
  request.settings.clear();
  request.width_scheme = of_case.width_scheme;
  if (request.card.empty()) request.card = of_case.card;
  const Parameters own =
      is_built_in(of_case.name) ? built_in_fields(of_case).parameters : Parameters();
  for (const Setting& setting : of_case.settings) {
    const Parameter* original = own.find(lowercase(setting.name));
    if (original != nullptr) {
      if (const Parameter* same = find_input(model, original->block, original->code))
        request.settings.push_back({same->name, setting.value});
      continue;
    }
    const auto same =
        std::ranges::find(model.parameters.all(), lowercase(setting.name),
                          [](const Parameter& other) { return lowercase(other.name); });
    if (same != model.parameters.all().end())
      request.settings.push_back({same->name, setting.value});
  }
  request.settings.insert(request.settings.end(), model.request.settings.begin(),
                          model.request.settings.end());
  return request;
}

void add_reference_file(Tasks& tasks, const std::string& file, const Model& model,
                        const CheckSelection& selection, const CheckOptions& options) {
  std::vector<ReferenceCase> cases = read_reference_file(file);
  if (selection.reference_case > std::ssize(cases))
    throw InputError(file, fmt::format("has only {} cases", cases.size()));
  for (ReferenceCase& reference : cases) {
    if (selection.reference_case.value_or(reference.number) != reference.number) continue;
    if (!model.built_in) reference.model = transferred(reference.model, model);
    const bool takes_scheme = reference.model.width_scheme == WidthScheme::s_channel &&
                              model.request.width_scheme != WidthScheme::s_channel;
    if (takes_scheme) reference.model.width_scheme = model.request.width_scheme;
    tasks.push_back(reference_check(reference, options));
    if (!model.built_in || takes_scheme)
      tasks.back().reproduce += ' ' + command_line(model.request);
  }
}

}  // namespace

CheckReport check(const Model& model, const CheckSelection& selection,
                  const CheckOptions& options) {
  Tasks tasks;
  for (const Process& process : selection.processes)
    append(tasks, process_checks(model, process, options, selection.sqrts));
  append(tasks, ginac_checks(model, selection.processes, options));
  for (const std::string& file : selection.reference_files)
    add_reference_file(tasks, file, model, selection, options);
  if (selection.errata) append(tasks, errata_checks(options));
  if (tasks.empty()) return check_whole_model(model, options);

  CheckReport report = run_checks(tasks, options);
  if (report.count(Status::fail) == 0) return report;
  std::vector<Process> examined = selection.processes;
  for (Process& process : examined) process = with_needed_diagrams(model, process, options);
  report.suspects = locate_faults(model, examined, options);
  return report;
}

}  // namespace helicheck
