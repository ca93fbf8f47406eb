#include <fmt/core.h>

#include "base/error.h"
#include "base/parallel/cluster.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/diagrams.h"
#include "model/settings.h"
#include "src/commands/commands.h"
#include "src/output/progress.h"
#include "src/sample.h"
#include "analysis/study.h"

namespace helicheck {
namespace {

constexpr int exit_interrupted = 130;

/// The model and the energy at one point of the scans.
std::pair<Model, Rational> conditions_at(const Arguments& arguments, const std::vector<Scan>& scans,
                                         const std::vector<std::string>& values) {
  ModelRequest request = arguments.model_request();
  Rational sqrts = arguments.has("--sqrts") ? arguments.number("--sqrts") : 0;
  for (std::size_t i = 0; i < scans.size(); ++i) {
    if (scans[i].is_energy()) {
      sqrts = parse_exact_value(values[i], "--scan sqrts");
    } else {
      request.settings.push_back({scans[i].name, values[i]});
    }
  }
  return {load_requested_model(request), sqrts};
}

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
  const std::string polarisation = arguments.text("--polarisation", "0");
  const auto degrees = split(polarisation, ',');
  if (arguments.has("--polarisation") && std::ssize(degrees) != process.incoming) {
    throw InputError("--polarisation",
                     "expected one value for each incoming particle, as in 0.3,-0.8");
  }
  for (std::size_t beam = 0; beam < degrees.size(); ++beam)
    request.polarisation[beam] = parse_exact_value(degrees[beam], "--polarisation");
  const std::string integrator =
      arguments.choice("--integrator", {"auto", "quadrature", "monte-carlo"});
  if (integrator != "auto")
    request.integrator =
        integrator == "quadrature" ? Integrator::quadrature : Integrator::monte_carlo;
  return request;
}

/// The process without KK lines, if that is another one and has diagrams.
std::optional<Process> standard_part(const Model& model, Process process) {
  const std::size_t before = process.excluded.size();
  for (int particle = 0; particle < std::ssize(model.particles); ++particle) {
    if (model.particles[particle].kaluza_klein) process.excluded.insert(particle);
  }
  if (process.excluded.size() == before || kaluza_klein_leg(model, process)) return std::nullopt;
  return find_diagrams(model, model.vertices, process, 0).list.empty() ? std::nullopt
                                                                       : std::optional(process);
}

/// A scan may well start below a threshold, or where a coupling is zero.
Integral integral_or_zero(const Model& model, const Process& process,
                          const IntegrationRequest& request, bool in_scan) {
  try {
    if (!in_scan || is_open(model, process, request.sqrts))
      return integrate(model, process, request);
    warn("some points of the scan are below the threshold");
  } catch (const NoDiagram& error) {
    if (!in_scan) throw;
    warn(error.what());
  }
  Integral zero;
  for (const Binning& binning : request.histograms) zero.histograms.emplace_back(binning.bins + 2);
  return zero;
}

bool interrupted_anywhere() {
  return std::ranges::count(Cluster::exchange(interrupted() ? "yes" : "no"), "yes") > 0;
}

void run_scans(Study& study, const Arguments& arguments) {
  const auto points = combinations_of(study.scans);
  // A bad value at the end of a scan should not wait for the points before it.
  conditions_at(arguments, study.scans, points.back());
  const auto standard =
      arguments.has("--plot") ? standard_part(study.model, study.process) : std::nullopt;
  ProgressLine progress;
  catch_interrupts();
  for (const std::vector<std::string>& values : points) {
    const auto [model, sqrts] = conditions_at(arguments, study.scans, values);
    const std::string count =
        points.size() > 1 ? fmt::format("{}/{}: ", study.runs.size() + 1, points.size()) : "";
    IntegrationRequest request = study.request;
    request.sqrts = sqrts;
    request.progress = [&](const Estimate& estimate) {
      progress.show(count + estimate_text(estimate) + ' ' + study.unit());
    };
    Study::Run run{values, integral_or_zero(model, study.process, request, !study.scans.empty())};
    if (standard) run.standard_model = integral_or_zero(model, *standard, request, true);
    request.progress(run.integral.total);
    if (!run.integral.warnings.empty()) progress.wipe();
    for (const std::string& warning : run.integral.warnings) warn(warning);
    warn_beyond_cutoff(model, study.process, to_mp(sqrts),
                       tower_leg(model, study.process).has_value());
    study.runs.push_back(std::move(run));
    study.interrupted = interrupted_anywhere();
    if (study.interrupted) break;
  }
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

int run_xsec(const Arguments& arguments) {
  std::vector<Scan> scans;
  for (const std::string& spec : arguments.all("--scan")) scans.push_back(parse_scan(spec));
  const auto [model, sqrts] = conditions_at(arguments, scans, combinations_of(scans).front());
  const Process process = parse_process(model, arguments.text("PROCESS"));
  Study study{model, process, request_of(arguments, process), scans};
  if (study.scans_energy() && study.is_decay())
    throw InputError("--scan sqrts", "a decay has no energy: scan the mass");
  study.request.sqrts = study.scans_energy() ? sqrts : energy_of(arguments, process);
  require_outputs(study, arguments);

  run_scans(study, arguments);
  if (study.interrupted) warn("interrupted: this is the estimate so far");
  if (arguments.has("--csv") && Cluster::rank() == 0)
    write_file(arguments.text("--csv"), csv_of(study));
  if (arguments.has("--plot")) write_plot(arguments.text("--plot"), figure_of(study));
  arguments.json() ? print_as_json(study) : fmt::print("{}", text_of(study));
  return study.interrupted ? exit_interrupted : exit_done;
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
       {"--polarisation", "P1,P2", "mean helicity of each beam, from -1 to 1"},
       {"--integrator", "NAME", "auto, quadrature or monte-carlo"},
       {"--csv", "FILE", "also write the table as CSV"},
       {"--plot", "FILE", "draw the histograms or the scan as SVG"}},
      run_xsec};
}

}  // namespace helicheck
