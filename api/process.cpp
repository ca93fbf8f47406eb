#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/cutoff.h"
#include "analysis/derivation.h"
#include "analysis/precision/constant_ratio.h"
#include "analysis/process_notes.h"
#include "api/boundary.h"
#include "base/limits.h"
#include "base/text.h"
#include "checks/compare.h"
#include "model/subprocesses.h"
#include "numeric/integration/cross_section.h"
#include "numeric/kinematics/random_points.h"

namespace helicheck::v1 {
namespace {

Integrator integrator_of(Process::Integrator integrator) {
  switch (integrator) {
    case Process::Integrator::quadrature:
      return Integrator::quadrature;
    case Process::Integrator::monte_carlo:
      return Integrator::monte_carlo;
    case Process::Integrator::automatic:
      break;
  }
  return Integrator::automatic;
}

IntegrationRequest request_of(const core::Process& process, double sqrts,
                              const Process::Integration& given) {
  if (!(given.rtol >= 1e-9 && given.rtol < 1))
    throw InputError("rtol must be at least 1e-9, and below 1");
  if (!given.polarisation.empty() && std::ssize(given.polarisation) != process.incoming)
    throw InputError("polarisation needs one value for each incoming particle");
  IntegrationRequest request{.sqrts = process.incoming == 1 ? 0 : as_typed(sqrts, "sqrts"),
                             .rtol = given.rtol,
                             .integrator = integrator_of(given.integrator),
                             .seed = given.seed,
                             .jobs = within_limit(given.jobs, limits::jobs, "jobs")};
  for (const std::string& cut : given.cuts) request.cuts.push_back(parse_cut(cut, process));
  for (const std::string& binning : given.histograms)
    request.histograms.push_back(parse_binning(binning, process));
  for (std::size_t beam = 0; beam < given.polarisation.size(); ++beam) {
    if (const auto degree = given.polarisation[beam])
      request.polarisation[beam] = as_typed(*degree, "polarisation");
  }
  return request;
}

Process::Integral::Histogram public_histogram(const Binning& binning,
                                              const std::vector<Estimate>& places) {
  Process::Integral::Histogram histogram{binning.observable.text(), {binning.edge(0)},  {}, {},
                                         places.front().value,      places.back().value};
  for (int bin = 1; bin <= binning.bins; ++bin) {
    histogram.edges.push_back(binning.edge(bin));
    histogram.values.push_back(places[bin].value);
    histogram.errors.push_back(places[bin].error);
  }
  return histogram;
}

}  // namespace

Process::Process(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Process::Process(const Model& model, const std::string& text) {
  const std::shared_ptr<const core::Model> inner(model.state_, &model.state_->model);
  state_ = with_public_errors(
      [&] { return std::make_shared<const State>(inner, parse_process(*inner, text)); });
}

std::vector<Process> Process::expand(const Model& model, const std::string& text) {
  const std::shared_ptr<const core::Model> inner(model.state_, &model.state_->model);
  return with_public_errors([&] {
    std::vector<Process> list;
    for (const core::Process& process : expand_process(*inner, text).processes)
      list.push_back(Process(std::make_shared<const State>(inner, process)));
    return list;
  });
}

std::string Process::text() const { return to_string(*state_->model, state_->process); }

std::vector<std::string> Process::legs() const {
  std::vector<std::string> names(state_->process.particles.size());
  std::ranges::transform(state_->process.particles, names.begin(),
                         [&](int particle) { return state_->model->particles[particle].name; });
  return names;
}

int Process::incoming() const { return state_->process.incoming; }

std::vector<std::string> Process::notes() const {
  return with_public_errors([&] {
    std::vector<std::string> list = notes_on_average(*state_->model, state_->process);
    if (const auto note = note_on_off_shell(state_->process)) list.push_back(*note);
    return list;
  });
}

Momenta Process::random_point(double sqrts, unsigned long seed, unsigned long index) const {
  const Point point =
      with_public_errors([&] { return state_->kinematics.random(exact(sqrts), seed, index); });
  const WorkingPrecision precision(point.input_digits + 2 * digits_for_double);
  Momenta momenta;
  for (const FourVector<Mp>& p : point.momenta())
    momenta.push_back({to_double(p[0]), to_double(p[1]), to_double(p[2]), to_double(p[3])});
  return momenta;
}

void Process::random_points(double sqrts, unsigned long seed, std::size_t first, std::size_t count,
                            double* momenta) const {
  RandomPoints points = with_public_errors([&] {
    return RandomPoints(*state_->model, state_->process, as_typed(sqrts, "sqrts"), seed);
  });
  for (std::size_t index = first; index < first + count; ++index) {
    for (const FourVector<double>& p : points.at(index))
      momenta = std::ranges::copy(p.components, momenta).out;
  }
}

std::string Process::formula() const {
  return with_public_errors([&] {
    const core::Derivation found = core::derive(*state_->model, state_->process);
    std::vector<std::string> lines = subexpression_lines(found);
    lines.push_back(formula_text(found.me2));
    return joined(lines, "\n");
  });
}

bool Process::has_formula(const std::string& other) const {
  return with_public_errors([&] {
    const GivenFormula given = parse_given_formula(*state_->model, other, "formula");
    return core::derive(*state_->model, state_->process, given).comparison.value().identical();
  });
}

Process::Derivation Process::derive(const std::optional<std::string>& against,
                                    bool with_widths) const {
  const core::Model& model = *state_->model;
  return with_public_errors([&] {
    std::optional<GivenFormula> given;
    if (against) given = parse_given_formula(model, *against, "against");
    core::Derivation found = core::derive(model, state_->process, given, with_widths);
    const std::vector<std::string> conventions = notes();
    found.notes.insert(found.notes.begin(), conventions.begin(), conventions.end());
    Derivation result{formula_text(found.me2),
                      {},
                      subexpression_lines(found),
                      found.definitions,
                      found.notes,
                      {},
                      {}};
    if (found.width) result.width = formula_text(*found.width);
    if (const auto& comparison = found.comparison) {
      result.comparison = Derivation::Comparison{
          comparison->identical(), found.compared == Quantity::width, to_string(*comparison)};
    }
    for (const std::string& format : format_names())
      result.code[format] = derivation_file(format_named(format), model, state_->process, found);
    return result;
  });
}

Process::Integral Process::xsec(double sqrts) const { return xsec(sqrts, {}); }

Process::Integral Process::xsec(double sqrts, const Integration& integration) const {
  const core::Model& model = *state_->model;
  const core::Process& process = state_->process;
  return with_public_errors([&] {
    const IntegrationRequest request = request_of(process, sqrts, integration);
    const core::Integral found = integrate(model, process, request);
    const bool by_monte_carlo = found.integrator == core::Integrator::monte_carlo;
    Integral result{found.total.value,
                    found.total.error,
                    by_monte_carlo ? Integrator::monte_carlo : Integrator::quadrature,
                    {},
                    notes_on_beams(model, process, request.polarisation),
                    found.warnings};
    for (const std::string& note : notes_on_resonances(model, process))
      result.notes.push_back(note);
    for (std::size_t i = 0; i < found.histograms.size(); ++i)
      result.histograms.push_back(public_histogram(request.histograms[i], found.histograms[i]));
    if (const auto warning = cutoff_warning(model, process, to_mp(request.sqrts),
                                            tower_leg(model, process).has_value()))
      result.warnings.push_back(*warning);
    return result;
  });
}

Report Process::check() const { return examine(std::nullopt); }

Report Process::examine(std::optional<double> sqrts, const CheckFlags& flags) const {
  return with_public_errors([&] {
    CheckSelection selection{.processes = {state_->process}};
    if (sqrts) selection.sqrts = as_typed(*sqrts, "sqrts");
    return public_report(core::check(*state_->model, selection, options_of(flags)));
  });
}

Report Process::compare(const std::function<double(const Momenta&)>& me2, double sqrts, double rtol,
                        int points) const {
  if (!(rtol > 0 && rtol < 1) || points < 1)
    throw Error("rtol must lie between 0 and 1, and there must be a point");
  const Amplitude amplitude(*this);
  CheckReport report{{{"comparison", {}}}};
  std::vector<double> ratios;
  for (int i = 0; i < points; ++i) {
    const Momenta momenta = random_point(sqrts, 1, i);
    const double theirs = me2(momenta);
    const double ours = amplitude.me2(momenta);
    CheckResult result = compare_values(fmt::format("point {}", i + 1), {"the function", theirs},
                                        {"helicheck", ours}, -std::log10(rtol));
    result.digits = std::min(*result.digits, 16.0);
    report.groups.front().results.push_back(std::move(result));
    ratios.push_back(theirs / ours);
  }
  const auto ratio =
      report.passed() ? std::nullopt : constant_ratio(*state_->model, state_->process, ratios);
  Report result = public_report(report);
  if (!ratio) return result;
  const std::string factor = fmt::format("a constant factor {:.9g}", ratio->factor);
  for (const std::string& suspect : ratio->suspects)
    result.suspects.push_back(fmt::format("{}: {}", factor, suspect));
  if (ratio->suspects.empty()) result.suspects.push_back(factor);
  return result;
}

}  // namespace helicheck::v1
