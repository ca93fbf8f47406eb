#include <algorithm>

#include "analysis/decay_table.h"
#include "analysis/model_loader.h"
#include "api/boundary.h"
#include "base/limits.h"
#include "checks/lagrangian/lagrangian_checks.h"
#include "model/values.h"

namespace helicheck::v1 {
namespace {

core::WidthScheme scheme_of(Model::WidthScheme scheme) {
  switch (scheme) {
    case Model::WidthScheme::all_lines:
      return core::WidthScheme::all_lines;
    case Model::WidthScheme::complex_mass:
      return core::WidthScheme::complex_mass;
    case Model::WidthScheme::s_channel:
      break;
  }
  return core::WidthScheme::s_channel;
}

ModelReport::Verdict public_verdict(Verdict verdict) {
  switch (verdict) {
    case Verdict::sound:
      return ModelReport::Verdict::sound;
    case Verdict::faulty:
      return ModelReport::Verdict::faulty;
    case Verdict::incomplete:
      break;
  }
  return ModelReport::Verdict::incomplete;
}

std::vector<std::string> parameter_names(const Parameters& parameters, bool of_inputs) {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters.all()) {
    if (parameter.input == of_inputs) names.push_back(parameter.name);
  }
  return names;
}

}  // namespace

Model::Model(const std::string& name, const Settings& settings, const std::string& card)
    : Model(name, settings, card, Gauge::unitary) {}

Model::Model(const std::string& name, const Settings& settings, const std::string& card,
             Gauge gauge, WidthScheme width_scheme) {
  ModelRequest request{
      .name = name,
      .card = card,
      .gauge = gauge == Gauge::feynman ? core::Gauge::feynman : core::Gauge::unitary,
      .width_scheme = scheme_of(width_scheme)};
  for (const auto& [parameter, value] : settings) request.settings.push_back({parameter, value});
  state_ = with_public_errors([&] {
    core::Model model = load_model(request);
    for (const std::string& warning : lagrangian_warnings(model)) model.warnings.push_back(warning);
    return std::make_shared<const State>(State{std::move(model)});
  });
}

std::vector<Model::Particle> Model::particles() const {
  const core::Model& model = state_->model;
  return with_public_errors([&] {
    const WorkingPrecision precision(2 * digits_for_double);
    Values values(model.parameters);
    std::vector<Particle> list;
    list.reserve(model.particles.size());
    for (const core::Particle& p : model.particles) {
      list.push_back({p.name, model.particles[p.antiparticle].name, p.pdg, twice(p.spin) / 2.0,
                      p.colour, to_double(to_mp(p.charge)), to_double(values.real(p.mass)),
                      to_double(values.real(p.width))});
    }
    return list;
  });
}

std::vector<std::string> Model::inputs() const {
  return parameter_names(state_->model.parameters, true);
}

std::vector<std::string> Model::derived() const {
  return parameter_names(state_->model.parameters, false);
}

double Model::parameter(const std::string& name) const { return complex_parameter(name).real(); }

std::complex<double> Model::complex_parameter(const std::string& name) const {
  const Parameters& parameters = state_->model.parameters;
  return with_public_errors([&] {
    const WorkingPrecision precision(2 * digits_for_double);
    const Complex<Mp> value =
        Values(parameters).of(Expr::symbol(parameters.named_by_user(name, "").name));
    return std::complex(to_double(value.re), to_double(value.im));
  });
}

std::vector<std::string> Model::warnings() const { return state_->model.warnings; }

Model::Widths Model::widths(const std::string& particle, bool three_body, int digits) const {
  const core::Model& model = state_->model;
  return with_public_errors([&] {
    const DecayTable table =
        decay_table(model, model.particle_named(particle), core::Method::currents,
                    within_limit(digits, limits::digits, "digits"),
                    three_body ? DecayProducts::up_to_three : DecayProducts::two);
    const auto number = [&](const Mp& x) {
      return Number{to_double(x), to_decimal(x, table.digits)};
    };
    Widths widths{{}, number(table.total), table.digits, table.warnings};
    for (const auto& [products, width, branching, formula] : table.channels)
      widths.channels.push_back({products, number(width), number(branching), formula});
    return widths;
  });
}

Report Model::check() const { return examine().report; }

ModelReport Model::examine(bool strict, std::optional<double> time_limit,
                           const CheckFlags& flags) const {
  return with_public_errors([&] {
    CheckOptions options = options_of(flags);
    options.strict = strict;
    if (time_limit) options.deadline = deadline_after(*time_limit);
    const CheckReport report = core::check(state_->model, {}, options);
    const ModelVerdict& found = report.model.value();
    ModelReport result{.verdict = public_verdict(found.verdict),
                       .unitary = found.is_unitary(),
                       .growth = {},
                       .vertices = found.vertices,
                       .evaluated = found.evaluated,
                       .constrained = found.constrained,
                       .report = public_report(report),
                       .reason = found.reason,
                       .notes = report.notes};
    for (const Growth& growth : found.growth)
      result.growth.push_back({growth.process, growth.power, growth.scale, growth.cause});
    return result;
  });
}

Report Model::check_reference(const std::string& path) const {
  return with_public_errors(
      [&] { return public_report(core::check(state_->model, {.reference_files = {path}}, {})); });
}

}  // namespace helicheck::v1
