#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "analysis/diagram_subsets.h"
#include "analysis/file_lanes.h"
#include "analysis/listing.h"
#include "base/error.h"
#include "base/limits.h"
#include "model/momenta/momenta_file.h"
#include "model/subprocesses.h"
#include "src/commands/commands.h"
#include "src/eval/report.h"
#include "src/output/progress.h"
#include "src/process_notes.h"
#include "src/sample.h"
#include "src/subprocess_loop.h"

namespace helicheck {
namespace {

Evaluation evaluation_of(const Arguments& arguments, const Model& model, const Process& process,
                         const Sample& sample) {
  const bool in_double = arguments.has("--double");
  Evaluation request{model,
                     process,
                     sample,
                     method_of(arguments),
                     in_double ? digits_of_double : arguments.digits(),
                     in_double,
                     arguments.has("--helicities"),
                     arguments.jobs()};
  if (!arguments.has("--amplitudes")) return request;
  if (request.method != Method::currents)
    throw InputError("--amplitudes", "only the method currents gives amplitudes");
  require_listable_amplitudes(request, arguments.has("--by-diagram"));
  request.amplitudes.emplace(model, process, arguments.has("--by-diagram"));
  return request;
}

void print_results(const Arguments& arguments, const Evaluation& request,
                   const EvalReport& report) {
  if (arguments.has("--summary")) {
    const Summaries summaries = summaries_of(request, ProgressLine().counter("evaluating"));
    report.print_summaries(summaries);
  } else {
    report.print_points();
  }
}

void comment_on_file(const Arguments& arguments, const Model& model, const SampleFile& file) {
  report_contents(file);
  std::vector<std::string> notes;
  for (const SampleFile::Subprocess& subprocess : file.subprocesses) {
    if (subprocess.count == 0) continue;
    warn_beyond_cutoff(model, subprocess.process, subprocess.highest_sqrts);
    for (const std::string& note : notes_on_me2(arguments, model, subprocess.process)) {
      if (std::ranges::count(notes, note) == 0) remark(notes.emplace_back(note));
    }
  }
}

/// `family` is as in EvalReport.
int evaluate_file(const Arguments& arguments, const Model& model,
                  const std::vector<Process>& processes, const std::optional<std::string>& family) {
  const std::string path = momenta_path(arguments);
  const bool in_lanes = suits_lanes(method_of(arguments), arguments.has("--double"),
                                    arguments.has("--helicities") || arguments.has("--amplitudes"));
  std::optional<SummarisedFile> summarised;
  if (in_lanes && arguments.has("--summary")) {
    ProgressLine progress;
    summarised = summarise_file(model, processes, path, arguments.jobs(), [&](std::size_t done) {
      progress.show(fmt::format("evaluating: {}", done));
    });
  }
  const Sample sample = summarised
                            ? summarised->sample
                            : sample_from_file(model, processes, path, method_of(arguments),
                                               in_lanes ? Numbers::doubles : Numbers::exact_too);
  comment_on_file(arguments, model, *sample.file);
  const auto first =
      std::ranges::find_if(sample.file->subprocesses, &SampleFile::Subprocess::count);
  const Evaluation request = evaluation_of(arguments, model, first->process, sample);
  const EvalReport report(request, arguments.json(), family);
  summarised ? report.print_summaries(summarised->summaries)
             : print_results(arguments, request, report);
  return exit_done;
}

int evaluate_process(const Arguments& arguments, const Model& model, const Process& whole) {
  const Process process =
      arguments.has("--diagrams")
          ? with_diagrams(model, whole,
                          parse_diagram_list(arguments.text("--diagrams"), "--diagrams"))
          : whole;
  if (arguments.has("--momenta")) return evaluate_file(arguments, model, {process}, {});
  const long most = arguments.has("--summary") ? limits::summarised_points : limits::listed_points;
  const Evaluation request =
      evaluation_of(arguments, model, process, sample_of(arguments, model, process, 1, most));
  // The SIMD lanes make their own points, so the threshold is tested here.
  request.sample.point(0);
  warn_beyond_cutoff(model, process, request.sample.sqrts);
  for (const std::string& text : notes_on_me2(arguments, model, process)) remark(text);
  print_results(arguments, request, EvalReport(request, arguments.json()));
  return exit_done;
}

int run_eval(const Arguments& arguments) {
  arguments.exclude("--double", {"--digits"});
  arguments.exclude("--summary", {"--helicities", "--amplitudes"});
  arguments.exclude("--amplitudes", {"--helicities"});
  require_one_source_of_points(arguments);
  if (arguments.has("--by-diagram") && !arguments.has("--amplitudes"))
    throw InputError("--by-diagram needs --amplitudes");
  const bool may_mix =
      arguments.has("--momenta") && !arguments.has("--amplitudes") && !arguments.has("--diagrams");
  if (!arguments.has("PROCESS") && !may_mix) {
    throw InputError(
        "PROCESS is required, except for |M|^2 of the Les Houches events in --momenta");
  }
  const Model model = load_requested_model(arguments.model_request());
  if (!arguments.has("PROCESS")) return evaluate_file(arguments, model, {}, "");
  if (may_mix && may_hold_events(momenta_path(arguments))) {
    const std::string text = arguments.text("PROCESS");
    const auto [processes, is_list] = expand_process(model, text);
    return evaluate_file(arguments, model, processes, is_list ? std::optional(text) : std::nullopt);
  }
  return run_on_subprocesses(arguments, model, evaluate_process);
}

}  // namespace

Command eval_command() {
  std::vector<Option> options = sample_options();
  options.front().count = Option::Count::optional;
  options.insert(
      options.end(),
      {{"--helicities", "", "list the share of each helicity state"},
       {"--amplitudes", "", "list the complex amplitude by helicity and colour flow"},
       {"--by-diagram", "", "with --amplitudes, also that of each diagram"},
       {"--diagrams", "LIST", "only these, such as 1,3-5, as the command diagrams numbers them"},
       {"--double", "", "plain double arithmetic: fastest, and unverified"},
       {"--summary", "", "print only the count, minimum, mean and maximum"}});
  return {"eval",
          "Evaluate |M|^2 at points of phase space",
          {"helicheck eval \"e+ e- > a grav\" --model rs --sqrts 1000 --cos 0.5 --digits 40",
           "helicheck eval \"g g > t t~ grav\" --sqrts 3000 --points 100000 --double --summary"},
          options,
          run_eval};
}

}  // namespace helicheck
