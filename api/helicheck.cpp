#include "helicheck/helicheck.h"

#include <fmt/core.h>

#include "analysis/derivation.h"
#include "analysis/model_loader.h"
#include "analysis/precision/constant_ratio.h"
#include "analysis/routes.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/proved_digits.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/suite.h"
#include "helicheck_config.h"
#include "model/values.h"
#include "numeric/kinematics/points.h"

namespace helicheck::v1 {
namespace {

/// The classes inside the library have the same names as those of its interface.
namespace core = ::helicheck;

constexpr int digits_for_double = 19;

template <class Call>
auto with_public_errors(const Call& call) {
  try {
    return call();
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

Rational exact(double number) {
  if (!std::isfinite(number)) throw InputError("a number is not finite");
  return number;
}

Report public_report(const CheckReport& report) {
  Report result{report.passed(), {}, {}};
  for (const CheckReport::Group& group : report.groups) {
    for (const CheckResult& check : group.results) {
      const auto status = check.status == Status::pass   ? Check::Status::pass
                          : check.status == Status::fail ? Check::Status::fail
                                                         : Check::Status::skip;
      result.checks.push_back({full_name(check), status, check.digits, check.detail});
    }
  }
  for (const Suspect& suspect : report.suspects) result.suspects.push_back(suspect.detail);
  return result;
}

Report checked(const core::Model& model, const CheckSelection& selection) {
  return with_public_errors([&] { return public_report(core::check(model, selection, {})); });
}

}  // namespace

struct Model::State {
  core::Model model;
};

struct Process::State {
  std::shared_ptr<const core::Model> model;
  core::Process process;
  Kinematics kinematics;
};

struct Amplitude::State {
  Kinematics kinematics;
  std::unique_ptr<MatrixElement> element;

  Mp me2(const Momenta& momenta, int digits) const {
    return with_public_errors([&] {
      if (digits < 1 || digits > limits::digits)
        throw InputError(fmt::format("digits must be from 1 to {}", limits::digits));
      core::Momenta<Rational> given;
      for (const auto& [e, x, y, z] : momenta)
        given.emplace_back(exact(e), exact(x), exact(y), exact(z));
      const Point point = kinematics.nearest(given, "momenta").point;
      const auto balls_with = [&](int wanted) {
        return element->true_values(point, wanted, Shares::none);
      };
      return correctly_rounded(balls_with, digits).front().value;
    });
  }
};

Model::Model(const std::string& name, const Settings& settings, const std::string& card) {
  ModelRequest request{name, {}, card};
  for (const auto& [parameter, value] : settings) request.settings.push_back({parameter, value});
  state_ =
      std::make_shared<const State>(State{with_public_errors([&] { return load_model(request); })});
}

double Model::parameter(const std::string& name) const {
  const Parameters& parameters = state_->model.parameters;
  return with_public_errors([&] {
    const WorkingPrecision precision(2 * digits_for_double);
    return to_double(Values(parameters).named(parameters.named_by_user(name, "").name));
  });
}

std::vector<std::string> Model::warnings() const { return state_->model.warnings; }

Report Model::check() const { return checked(state_->model, {}); }

ModelReport Model::examine(bool strict, std::optional<double> time_limit) const {
  return with_public_errors([&] {
    CheckOptions options{.strict = strict};
    if (time_limit) options.deadline = deadline_after(*time_limit);
    const CheckReport report = core::check(state_->model, {}, options);
    const ModelVerdict& found = *report.model;
    const auto verdict = found.verdict == Verdict::sound    ? ModelReport::Verdict::sound
                         : found.verdict == Verdict::faulty ? ModelReport::Verdict::faulty
                                                            : ModelReport::Verdict::incomplete;
    ModelReport result{verdict,           found.is_unitary(),   {}, found.vertices, found.evaluated,
                       found.constrained, public_report(report)};
    for (const auto& [process, power, scale, cause] : found.growth)
      result.growth.push_back({process, power, scale, cause});
    return result;
  });
}

Report Model::check_reference(const std::string& path) const {
  return checked(state_->model, {.reference_files = {path}});
}

Process::Process(const Model& model, const std::string& text) {
  const std::shared_ptr<const core::Model> inner(model.state_, &model.state_->model);
  const core::Process process = with_public_errors([&] { return parse_process(*inner, text); });
  state_ = std::make_shared<const State>(State{inner, process, Kinematics(*inner, process)});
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

std::string Process::formula() const {
  const Derivation derivation =
      with_public_errors([&] { return derive(*state_->model, state_->process); });
  std::vector<std::string> lines = subexpression_lines(derivation);
  lines.push_back(formula_text(derivation.me2));
  return joined(lines, "\n");
}

bool Process::has_formula(const std::string& other) const {
  return with_public_errors([&] {
    const GivenFormula given = parse_given_formula(other, "formula");
    return derive(*state_->model, state_->process, given).comparison.value().identical();
  });
}

Report Process::check() const { return checked(*state_->model, {.processes = {state_->process}}); }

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

Amplitude::Amplitude(const Process& process, Method method) {
  const Process::State& of = *process.state_;
  const core::Method route = method == Method::traces   ? core::Method::traces
                             : method == Method::blocks ? core::Method::blocks
                                                        : core::Method::currents;
  state_ = std::make_shared<const State>(
      State{of.kinematics,
            with_public_errors([&] { return make_matrix_element(route, *of.model, of.process); })});
}

double Amplitude::me2(const Momenta& momenta) const {
  return to_double(state_->me2(momenta, digits_for_double));
}

std::string Amplitude::me2(const Momenta& momenta, int digits) const {
  return to_decimal(state_->me2(momenta, digits), digits);
}

std::string version() { return HELICHECK_VERSION; }

}  // namespace helicheck::v1
