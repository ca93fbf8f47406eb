#include "checks/diagnosis/relations.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "checks/diagnosis/fit.h"
#include "checks/diagnosis/suspects.h"
#include "checks/process/gauge_identity.h"
#include "model/ufo/formulas.h"

namespace helicheck {
namespace {

bool is_slight(const Factors& factors) { return abs(factors[0] - 1) < 1e-4; }

int rounded_digits_of(const Parameter& parameter) {
  return parameter.input ? ufo::rounded_digits_in(to_string(parameter.value.number())) : 0;
}

Residuals misfit_in(const Model& model, const Trial& trial, const CheckOptions& options) {
  try {
    return set_up(model, trial.identity, options).misfit();
  } catch (const InputError&) {
    return {Mp(HUGE_VAL)};  // a value at which the process cannot happen
  }
}

/// The inputs on which the couplings of some vertices depend.
std::set<std::string> inputs_of(const Model& model, const std::vector<int>& vertices) {
  std::set<std::string> names;
  for (const int vertex : vertices) {
    for (const VertexTerm& term : model.vertices[vertex].terms)
      names.merge(symbols_of(term.coupling));
    for (const int leg : model.vertices[vertex].particles)
      names.merge(symbols_of(model.particles[leg].mass));
  }
  const std::vector<Parameter>& all = model.parameters.all();
  for (auto parameter = all.rbegin(); parameter != all.rend(); ++parameter) {
    if (!parameter->input && names.erase(parameter->name) > 0)
      names.merge(symbols_of(parameter->value));
  }
  return names;
}

std::vector<const Trial*> trials_depending_on(const Model& model, const std::vector<Trial>& trials,
                                              const std::string& input) {
  std::vector<const Trial*> result;
  for (const Trial& trial : trials) {
    if (inputs_of(model, trial.balance.vertices).contains(input)) result.push_back(&trial);
  }
  return result;
}

/// A value can also silence an identity by switching its diagrams off, or by being tuned to the
/// energy of the trial.
bool is_genuine(Model model, const Parameter& input, const Fit& cure,
                const std::vector<Trial>& trials, const CheckOptions& options) {
  constexpr int widest_ratio = 100;
  const Mp& factor = cure.factors[0];
  if (abs(factor) > widest_ratio || abs(factor) * widest_ratio < 1) return false;
  model.parameters.set(input.name, Rational(input.value.number() * to_rational(factor)));
  return cure.restored <= std::ranges::count_if(trials, [&](const Trial& trial) {
           Identity elsewhere = trial.identity;
           elsewhere.energy *= 3;
           return trial.failed() && !run_trial(model, elsewhere, options).failed();
         });
}

std::optional<InputCure> cure_by(const Parameter& input, const Model& model,
                                 const std::vector<Trial>& trials, const CheckOptions& options) {
  const Rational given = input.value.number();
  const auto misfit = [&](const Trial& trial, const Factors& factors) {
    Model changed = model;
    changed.parameters.set(input.name, Rational(given * to_rational(factors[0])));
    return misfit_in(changed, trial, options);
  };
  const auto found =
      fit({1, trials_depending_on(model, trials, input.name), misfit, {1}, is_slight}, options);
  const int failures = static_cast<int>(std::ranges::count_if(trials, &Trial::failed));
  if (!found || (found->restored < failures && !is_slight(found->factors)) ||
      !is_genuine(model, input, *found, trials, options)) {
    return std::nullopt;
  }
  const Rational value = given * to_rational(found->factors[0]);

  const WorkingPrecision precision(options.digits);
  const std::string detail = fmt::format(
      "the input {0} = {1} breaks a relation between the parameters, and no vertex is at fault: "
      "{0} = {2} {3}",
      input.name, to_string(given), factor_text(to_mp(value)),
      restores_text(found->restored, failures));
  return InputCure{input.name,
                   value,
                   is_slight(found->factors),
                   found->restored == failures,
                   {"input " + input.name, {}, factor_text(found->factors[0]), detail}};
}

/// The model with each input that looks rounded moved at random in its last digit, if it has any.
std::optional<Model> with_last_digits_shaken(Model model, Random& random) {
  bool changed = false;
  for (const Parameter& input : model.parameters.all()) {
    const int digits = rounded_digits_of(input);
    if (digits == 0) continue;
    const Rational shift = fraction(random.below(2001) - 1000, 100) * integer_power(10, -digits);
    model.parameters.set(input.name, Rational(input.value.number() * (1 + shift)));
    changed = true;
  }
  return changed ? std::optional(std::move(model)) : std::nullopt;
}

/// How far the residuals of a trial move in another model.
Mp response_to(const Model& shaken, const Trial& trial, const CheckOptions& options) {
  Residuals change = set_up(shaken, trial.identity, options).residuals({});
  const Residuals given = trial.balance.residuals({});
  for (std::size_t i = 0; i < change.size(); ++i) change[i] -= given.at(i);
  return length_of(change);
}

/// The inputs that stand in some vertices of spin-2 particles, but not in all and in no others.
std::vector<const Parameter*> sector_couplings(const Model& model) {
  std::map<std::string, int> uses;
  std::set<std::string> elsewhere;
  int tensor_vertices = 0;
  for (int index = 0; index < std::ssize(model.vertices); ++index) {
    const auto is_tensor = [&](int leg) { return model.particles[leg].spin == Spin::tensor; };
    if (std::ranges::none_of(model.vertices[index].particles, is_tensor)) {
      elsewhere.merge(inputs_of(model, {index}));
      continue;
    }
    ++tensor_vertices;
    for (const std::string& name : inputs_of(model, {index})) ++uses[name];
  }
  std::vector<const Parameter*> result;
  for (const auto& [name, count] : uses) {
    const Parameter& input = model.parameters.at(name);
    if (count < tensor_vertices && !elsewhere.contains(name) && input.block != "MASS")
      result.push_back(&input);
  }
  return result;
}

}  // namespace

std::vector<std::string> tie_yukawas_to_masses(Model& model) {
  std::vector<std::string> notes;
  for (const Parameter& yukawa : model.parameters.all()) {
    if (!yukawa.input || yukawa.block != "YUKAWA" || yukawa.code.size() != 1) continue;
    const auto fermion = model.find_pdg(yukawa.code[0]);
    if (!fermion) continue;
    const Parameter* mass = model.parameters.find(model.particles[*fermion].mass.name());
    const Expr value = mass != nullptr ? mass->value : 0;
    if (!value.is_number() || value == yukawa.value) continue;
    // The vertices of a coupling that is zero are gone, so then the mass has to follow.
    const bool massless = yukawa.value.is_zero();
    const Setting setting{massless ? mass->name : yukawa.name,
                          massless ? "0" : to_string(value.number())};
    notes.push_back(
        fmt::format("the input {} = {} breaks the relation to the mass of {}, {}, so amplitudes "
                    "with it grow at high energy; "
                    "no vertex is at fault, and the checks ran with {} = {}",
                    yukawa.name, to_string(yukawa.value.number()), model.particles[*fermion].name,
                    to_string(value.number()), setting.name, setting.value));
    model.parameters.set(setting.name, massless ? 0 : value);
    model.request.settings.push_back(setting);
  }
  if (!notes.empty()) drop_zeros(model);
  return notes;
}

std::optional<InputCure> cure_by_input(const Model& model, const std::vector<Trial>& trials,
                                       const CheckOptions& options) {
  std::vector<const Parameter*> inputs;
  for (const Parameter& parameter : model.parameters.all()) {
    if (parameter.input && !parameter.value.is_zero() && parameter.block != "YUKAWA")
      inputs.push_back(&parameter);
  }
  // Of the inputs in one relation, the W mass is the one that is usually derived.
  std::ranges::stable_partition(inputs, [](const Parameter* input) {
    return input->block == "MASS" && input->code == std::vector{24};
  });
  for (const Parameter* input : inputs) {
    if (auto cure = cure_by(*input, model, trials, options)) return cure;
  }
  return std::nullopt;
}

std::optional<InputCure> cure_by_last_digit(const Model& model, const std::vector<Trial>& trials,
                                            const CheckOptions& options) {
  for (const Parameter& input : model.parameters.all()) {
    const int digits = rounded_digits_of(input);
    if (digits == 0 || input.block == "YUKAWA") continue;
    auto cure = cure_by(input, model, trials, options);
    if (cure && cure->restores_all &&
        abs(cure->value / input.value.number() - 1) < integer_power(10, 1 - digits))
      return cure;
  }
  return std::nullopt;
}

int excuse_rounded_inputs(const Model& model, std::vector<Trial>& trials,
                          const CheckOptions& options) {
  constexpr int shakes = 3;
  constexpr int margin = 10;
  Random random(options.seed);
  int excused = 0;
  for (int shake = 0; shake < shakes; ++shake) {
    const std::optional<Model> shaken = with_last_digits_shaken(model, random);
    for (Trial& trial : trials) {
      if (!shaken || !trial.failed()) continue;
      const WorkingPrecision precision(trial.balance.working_digits);
      const Mp tolerance = margin * response_to(*shaken, trial, options);
      const Mp length = length_of(trial.balance.residuals({}));
      // A far smaller residual is a lower power of the energy, with a cause of its own.
      if (!(length <= tolerance && length > 1e-12 * tolerance)) continue;
      trial.balance.tolerance = tolerance;
      trial.result.status = Status::pass;
      trial.result.digits.reset();
      trial.result.detail = "as far as the rounding of the inputs allows";
      ++excused;
    }
  }
  return excused;
}

std::optional<Suspect> cure_by_equal_sectors(const Model& model, const std::vector<Trial>& trials,
                                             const CheckOptions& options) {
  const std::vector<const Parameter*> couplings = sector_couplings(model);
  if (couplings.size() < 2) return std::nullopt;
  const Expr usual = (*std::ranges::max_element(couplings, {}, [&](const Parameter* coupling) {
                       return std::ranges::count(couplings, coupling->value, &Parameter::value);
                     }))->value;
  Model changed = model;
  std::vector<std::string> odd;
  for (const Parameter* coupling : couplings) {
    if (coupling->value == usual) continue;
    odd.push_back(fmt::format("{} = {}", coupling->name, to_string(coupling->value.number())));
    changed.parameters.set(coupling->name, usual);
  }
  const auto stays_failed = [&](const Trial& trial) {
    return trial.failed() && run_trial(changed, trial.identity, options).failed();
  };
  if (odd.empty() || std::ranges::any_of(trials, stays_failed)) return std::nullopt;
  const int failures = static_cast<int>(std::ranges::count_if(trials, &Trial::failed));
  return Suspect{
      "sector couplings",
      {},
      "",
      fmt::format("the couplings to spin 2 differ by sector, and no vertex is at fault: {} where "
                  "the others are {}; making them equal {}",
                  joined(odd, ", "), to_string(usual.number()), restores_text(failures, failures))};
}

}  // namespace helicheck
