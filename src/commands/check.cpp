#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <iterator>

#include "base/error.h"
#include "base/parallel/workers.h"
#include "base/text_file.h"
#include "checks/suite.h"
#include "model/subprocesses.h"
#include "src/commands/commands.h"
#include "src/output/check_page.h"
#include "src/output/check_report.h"
#include "src/output/file.h"
#include "src/output/progress.h"

namespace helicheck {
namespace {

CheckSelection selection_of(const Arguments& arguments, const Model& model) {
  CheckSelection selection{.reference_files = arguments.all("--reference"),
                           .errata = arguments.has("--errata")};
  for (const std::string& text : arguments.all("PROCESS"))
    std::ranges::move(expand_process(model, text).processes,
                      std::back_inserter(selection.processes));
  if (arguments.has("--sqrts")) {
    if (selection.processes.empty()) throw InputError("--sqrts needs a process");
    selection.sqrts = arguments.number("--sqrts");
  }
  if (arguments.has("--case")) {
    if (selection.reference_files.empty()) throw InputError("--case needs --reference");
    selection.reference_case = arguments.integer("--case", 1, 1, 1'000'000);
  }
  if (!selection.reference_files.empty() && selection.processes.empty() && model.built_in &&
      (arguments.has("--model") || arguments.has("--set") || arguments.has("--card"))) {
    warn(
        "each reference case names its own model and parameters, so --model, --set and --card are "
        "not used");
  }
  return selection;
}

int run_check(const Arguments& arguments) {
  std::optional<Deadline> deadline;
  if (arguments.has("--time-limit"))
    deadline = deadline_after(arguments.number("--time-limit").get_d());
  const bool chosen =
      arguments.has("PROCESS") || arguments.has("--reference") || arguments.has("--errata");
  if (chosen && arguments.has("--strict"))
    throw InputError("--strict", "it is for the check of a whole model");
  const Model model = load_requested_model(arguments.model_request());
  const CheckSelection selection = selection_of(arguments, model);
  for (const char* file : {"--junit", "--html"}) {
    if (arguments.has(file)) require_writable(arguments.text(file));
  }
  catch_interrupts();
  ProgressLine progress;
  CheckOptions options{.digits = arguments.digits(CheckOptions().digits),
                       .seed = arguments.seed(),
                       .jobs = arguments.jobs(),
                       .full = arguments.has("--full"),
                       .progress = progress.counter("checking"),
                       .strict = arguments.has("--strict"),
                       .deadline = deadline};
  if (!arguments.json()) {
    options.announce = [&](const ModelVerdict& verdict) {
      progress.wipe();
      fmt::print("{}", verdict_text(verdict));
      std::fflush(stdout);
    };
  }
  const CheckReport report = check(model, selection, options);
  progress.wipe();

  if (arguments.has("--junit")) write_output(arguments.text("--junit"), report_junit(report));
  if (arguments.has("--html"))
    write_output(arguments.text("--html"), report_html(report, model, options));
  if (arguments.json()) {
    print_report_as_json(report, model, options);
  } else {
    fmt::print("{}", report_text(report, chosen || arguments.has("--verbose")));
  }
  if (report.cut_short) warn("the check was stopped early: this is what is known so far");
  if (report.is_incomplete()) return interrupted() ? exit_interrupted : exit_incomplete;
  if (report.count(Status::pass) + report.count(Status::fail) == 0)
    warn("no check could run, so nothing is verified");
  return report.passed() ? exit_done : exit_check_failed;
}

}  // namespace

Command check_command() {
  using Count = Option::Count;
  return {
      "check",
      "Verify a model, some processes, or a file of reference values",
      {"helicheck check --model sm", R"(helicheck check "e+ e- > z grav" --digits 100)",
       "helicheck check --errata"},
      {{"PROCESS", "", "check these; with nothing chosen, everything for the model", Count::list},
       {"--reference", "FILE", "check the cases of these files", Count::list},
       {"--case", "N", "only this case of each reference file"},
       {"--errata", "", "show the misprints of hep-ph/0306182"},
       {"--sqrts", "E", "the energy at which to check the processes, in GeV"},
       {"--full", "", "more points, and the slow cases too"},
       {"--strict", "", "fail a model that is not unitary, also if that is on purpose"},
       {"--time-limit", "S", "stop after so many seconds, and print what is known"},
       {"--html", "FILE", "also write the report as one HTML page"},
       {"--verbose", "", "list every check"},
       {"--junit", "FILE", "also write the results as JUnit XML"}},
      run_check};
}

}  // namespace helicheck
