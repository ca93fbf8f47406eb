#include <fmt/core.h>

#include "analysis/process_notes.h"
#include "base/error.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/settings.h"
#include "src/commands/commands.h"
#include "src/output/file.h"
#include "src/output/progress.h"
#include "src/process_notes.h"
#include "src/sample.h"
#include "src/subprocess_loop.h"
#include "src/xsec/report.h"

namespace helicheck {
namespace {

IntegrationRequest request_of(const Arguments& arguments, const Process& process) {
  IntegrationRequest request{.seed = arguments.seed(), .jobs = arguments.jobs()};
  for (const std::string& cut : arguments.all("--cut"))
    request.cuts.push_back(parse_cut(cut, process));
  for (const std::string& spec : arguments.all("--hist"))
    request.histograms.push_back(parse_binning(spec, process));
  if (arguments.has("--rtol")) {
    const Rational rtol = arguments.number("--rtol");
    if (rtol < integer_power(10, -9) || rtol >= 1)
      throw InputError("--rtol", "must be at least 1e-9, and below 1");
    request.rtol = rtol.get_d();
  }
  if (arguments.has("--polarisation")) {
    const std::string polarisation = arguments.text("--polarisation");
    const auto degrees = split(polarisation, ',');
    if (std::ssize(degrees) != process.incoming) {
      throw InputError("--polarisation",
                       "expected one value for each incoming particle, as in 0.3,-0.8");
    }
    for (std::size_t beam = 0; beam < degrees.size(); ++beam)
      request.polarisation[beam] = parse_exact_value(degrees[beam], "--polarisation");
  }
  const std::string integrator =
      arguments.choice("--integrator", {"auto", "quadrature", "monte-carlo"});
  if (integrator != "auto")
    request.integrator =
        integrator == "quadrature" ? Integrator::quadrature : Integrator::monte_carlo;
  return request;
}

void require_outputs(const Study& study, const Arguments& arguments) {
  if (arguments.has("--csv")) require_writable(arguments.text("--csv"));
  if (!arguments.has("--plot")) return;
  require_plot_file(arguments.text("--plot"));
  if (!study.request.histograms.empty()) return;
  if (study.scans.empty()) throw InputError("--plot needs --hist or --scan");
  if (!std::ranges::all_of(study.scans.front().values, [](const std::string& value) {
        return numeric_value(value).has_value();
      })) {
    throw InputError("--plot",
                     "the first --scan is the horizontal axis, so its values must be numbers");
  }
}

int integrate_process(const Arguments& arguments, const Model& model, const Process& process,
                      const std::vector<Scan>& scans, const Rational& sqrts) {
  Study study{model, process, request_of(arguments, process), scans};
  if (study.scans_energy() && study.is_decay())
    throw InputError("--scan sqrts", "a decay has no energy: scan the mass");
  study.request.sqrts = study.scans_energy() ? sqrts : energy_of(arguments, process);
  require_outputs(study, arguments);

  ProgressLine line;
  const auto show = [&](const Estimate& estimate, std::size_t done, std::size_t all) {
    line.show(fmt::format("{}{} {}", all > 1 ? fmt::format("{}/{}: ", done + 1, all) : "",
                          estimate_text(estimate), study.unit()));
  };
  const auto tell = [&](const std::string& warning) {
    line.wipe();
    warn(warning);
  };
  run_scans(study, arguments.model_request(), arguments.has("--plot"), {show, tell});
  line.wipe();
  if (const auto note = note_on_model(arguments, model, process)) study.notes.push_back(*note);
  for (const std::string& note : notes_on_resonances(model, process)) study.notes.push_back(note);
  if (study.interrupted) warn("interrupted: this is the estimate so far");
  if (arguments.has("--csv")) write_output(arguments.text("--csv"), csv_of(study));
  if (arguments.has("--plot")) write_plot(arguments.text("--plot"), figure_of(study));
  arguments.json() ? print_as_json(study) : fmt::print("{}", text_of(study));
  return study.interrupted ? exit_interrupted : exit_done;
}

int run_xsec(const Arguments& arguments) {
  std::vector<Scan> scans;
  for (const std::string& spec : arguments.all("--scan")) scans.push_back(parse_scan(spec));
  const Conditions first = conditions_at(arguments.model_request(),
                                         arguments.has("--sqrts") ? arguments.number("--sqrts") : 0,
                                         scans, combinations_of(scans).front());
  warn_about(first.model);
  const auto run = [&](const Arguments& own, const Model& model, const Process& process) {
    return integrate_process(own, model, process, scans, first.sqrts);
  };
  const auto expand = [&](const Model& model, std::string_view text) {
    return subprocesses_along(model, arguments.model_request(), scans, text);
  };
  return run_on_subprocesses(arguments, first.model, run,
                             {"there are no parton densities: each subprocess has the whole "
                              "energy, and the results are not added up"},
                             "PROCESS", expand);
}

}  // namespace

Command xsec_command() {
  using Count = Option::Count;
  return {
      "xsec",
      "Integrate a cross section or a partial width, with cuts, histograms and scans",
      {R"(helicheck xsec "e+ e- > a grav" --sqrts 1000 --cut "E(3)>10" --cut "abs(cos(3))<0.9")",
       R"(helicheck xsec "e+ e- > mu+ mu-" --sqrts 500 --hist "cos(3):20:-1:1" --plot muons.svg)"},
      {{"PROCESS", "", "as in \"e+ e- > mu+ mu- grav\"", Count::required},
       {"--sqrts", "E", "centre-of-mass energy in GeV"},
       {"--cut", "EXPR", "a comparison of E, pt, eta, y, cos, m or dr of legs, as in \"pt(3)>20\"",
        Count::repeated},
       {"--rtol", "R", "relative error to reach (0.002)"},
       {"--hist", "SPEC", "QUANTITY:BINS:LOW:HIGH", Count::repeated},
       {"--scan", "SPEC", "NAME=FROM:TO:STEPS or NAME=A,B,C, of sqrts or a parameter",
        Count::repeated},
       {"--polarisation", "P1,P2",
        "of each beam, from -1 to 1 (0, but a neutrino has its one helicity)"},
       {"--integrator", "NAME", "auto, quadrature or monte-carlo"},
       {"--csv", "FILE", "also write the table as CSV"},
       {"--plot", "FILE", "draw the histograms or the scan as SVG"}},
      run_xsec};
}

}  // namespace helicheck
