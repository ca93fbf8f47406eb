#include "analysis/named_symbols.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/inputs.h"
#include "model/values.h"
#include "numeric/kinematics/points.h"

namespace helicheck {
namespace {

int digits_for_parameters(const Model& model) { return 2 * input_digits_of(model.parameters) + 40; }

/// The inputs that the value of a parameter depends on, in the order of the model.
std::vector<const Parameter*> inputs_behind(const Parameters& parameters, const std::string& name) {
  std::set<std::string> needed{name};
  std::vector<const Parameter*> inputs;
  for (std::size_t k = parameters.all().size(); k-- > 0;) {
    const Parameter& parameter = parameters.all()[k];
    if (!needed.contains(parameter.name)) continue;
    needed.merge(symbols_of(parameter.value));
    if (parameter.input) inputs.insert(inputs.begin(), &parameter);
  }
  return inputs;
}

bool is_given_by_user(const Model& model, const Parameter& input) {
  const ModelRequest& request = model.request;
  if (std::ranges::any_of(request.settings, [&](const Setting& setting) {
        return setting.name == input.name || (model.parameters.find(setting.name) == nullptr &&
                                              lowercase(setting.name) == lowercase(input.name));
      })) {
    return true;
  }
  if (request.card.empty()) return false;
  const Card card = parse_card(read_text_file(request.card), request.card);
  return find_entry(card, input.block, input.code) != nullptr;
}

/// A parameter is lost if it is zero, or a mere number once the zeros are put in, as cos(angle) is.
std::vector<std::string> lost_parameters(const Model& model, const std::set<std::string>& names) {
  std::vector<std::string> lost = zero_parameters(model, names);
  for (const std::string& name : names) {
    if (model.parameters.find(name) != nullptr &&
        std::ranges::all_of(inputs_behind(model.parameters, name), &Expr::is_zero,
                            &Parameter::value))
      lost.push_back(name);
  }
  return lost;
}

/// Small enough to open or close no decay, and each different, so that no two of them cancel.
std::vector<Setting> generic_settings(const Model& model, const std::vector<std::string>& lost) {
  if (lost.empty()) return {};
  const Model general = load_general_model(model.request);
  std::vector<Setting> settings;
  for (const std::string& name : lost) {
    for (const Parameter* input : inputs_behind(general.parameters, name)) {
      if (is_given_by_user(model, *input) ||
          std::ranges::count(settings, input->name, &Setting::name) > 0)
        continue;
      const Rational step = fraction(101 + 2 * std::ssize(settings), 1'000'000'000);
      const Rational& value = input->value.number();
      settings.push_back(
          {input->name, to_string(value == 0 ? step : Rational(value * (1 + step)))});
    }
  }
  return settings;
}

/// One particle on one side of the process, against all those on the other.
struct MassBalance {
  int particle;
  Mp mass;
  Mp threshold;
};

std::optional<MassBalance> closed_balance(const Model& model, const Process& process) {
  if (process.incoming == 2 && process.legs() > 3) return std::nullopt;
  const WorkingPrecision precision(digits_for_parameters(model));
  const int single = process.incoming == 1 ? 0 : 2;
  const std::vector<Mp> masses = Kinematics(model, process).masses();
  MassBalance balance{process.particles[single], masses[single], -masses[single]};
  for (const Mp& mass : masses) balance.threshold += mass;
  const bool open = balance.mass - balance.threshold >
                    balance.threshold * power_of_ten(10 - WorkingPrecision::digits());
  return open ? std::nullopt : std::optional(balance);
}

/// Also where its value is zero, and the particle no longer names it.
const Parameter* mass_parameter(const Model& model, const Particle& particle) {
  return particle.massless() ? find_input(model, "MASS", {std::abs(particle.pdg)})
                             : model.parameters.find(particle.mass.name());
}

}  // namespace

std::optional<Model> with_named_symbols(const Model& model, const Process& process,
                                        const std::set<std::string>& names) {
  ModelRequest request = model.request;
  std::optional<Model> changed;
  const std::vector<Setting> settings = generic_settings(model, lost_parameters(model, names));
  request.settings.insert(request.settings.end(), settings.begin(), settings.end());
  if (!settings.empty()) changed = load_model(request);

  const auto closed = closed_balance(changed ? *changed : model, process);
  const Parameter* mass =
      closed ? mass_parameter(model, model.particles[closed->particle]) : nullptr;
  if (!closed || mass == nullptr || !mass->input || !names.contains(mass->name) ||
      is_given_by_user(model, *mass)) {
    return changed;
  }
  request.settings.push_back({mass->name, to_string(to_rational(ceil(2 * closed->threshold) + 1))});
  try {
    Model heavier = load_model(request);
    if (!closed_balance(heavier, process)) return heavier;
  } catch (const InputError&) {
    // The model allows no such mass, so the decay stays closed.
    return changed;
  }
  return changed;
}

std::vector<std::string> zero_parameters(const Model& model, const std::set<std::string>& names) {
  const WorkingPrecision precision(digits_for_parameters(model));
  Values values(model.parameters);
  std::vector<std::string> zeros;
  for (const std::string& name : names) {
    if (model.parameters.find(name) != nullptr && values.of(Expr::symbol(name)) == 0)
      zeros.push_back(name);
  }
  return zeros;
}

void require_open(const Model& model, const Process& process) {
  const auto closed = closed_balance(model, process);
  if (!closed) return;
  const Particle& particle = model.particles[closed->particle];
  const Parameter* mass = mass_parameter(model, particle);
  const auto has_this_mass = [&](int other) {
    return mass_parameter(model, model.particles[other]) == mass;
  };
  std::string remedy;
  if (mass == nullptr) {
    remedy =
        fmt::format("{} has no mass to set in the model {}", particle.name, model.request.name);
  } else if (std::ranges::count_if(process.particles, has_this_mass) > 1) {
    remedy = fmt::format("no value of {} opens it, since that mass is on both sides", mass->name);
  } else if (mass->input) {
    remedy = fmt::format("give a larger one with --set {}=MASS", mass->name);
  } else {
    remedy =
        fmt::format("the model derives {}, so set its inputs or a lighter product", mass->name);
  }
  throw InputError(
      "process " + quoted_text(to_string(model, process)),
      fmt::format("is closed: the mass of {}, {:.10g} GeV, is at or below the threshold of {:.10g} "
                  "GeV; {}",
                  particle.name, to_double(closed->mass), to_double(closed->threshold), remedy));
}

}  // namespace helicheck
