#include "checks/model/diff.h"

#include <fmt/core.h>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/text.h"
#include "checks/compare.h"
#include "checks/model_check.h"
#include "model/inputs.h"
#include "model/values.h"

namespace helicheck {

Card values_as_card(const Model& source, const Model& target) {
  Card card;
  for (const Parameter& input : source.parameters.all()) {
    if (input.input && input.block != "DECAY" && input.block != "MASS")
      card.push_back({input.block, input.code, input.value.number()});
  }
  Values values(source.parameters);
  for (int index = 0; index < std::ssize(source.particles); ++index) {
    const auto other = counterpart(source, index, target);
    if (!other) continue;
    const Expr& mass = source.particles[index].mass;
    const Expr& value = mass.is_zero() ? mass : source.parameters.at(mass.name()).value;
    card.push_back({"MASS",
                    {target.particles[*other].pdg},
                    value.is_number() ? value.number()
                                      : parse_decimal(to_decimal(values.real(mass),
                                                                 WorkingPrecision::digits()))});
  }
  // With the W mass at hand, the Fermi constant would only round it.
  if (find_input(target, "SMINPUTS", {2}) == nullptr) {
    std::erase_if(card, [](const CardEntry& entry) {
      return entry_name(entry.block, entry.code) == "SMINPUTS 2";
    });
  }
  return in_terms_of(target, card);
}

namespace {

ModelDiff at_shared_values(const Model& a, const Model& b, const CheckOptions& options) {
  const WorkingPrecision precision(options.digits + guard_digits);
  const bool first_follows = a.built_in && !b.built_in;
  const Model& target = first_follows ? a : b;
  const Model& source = first_follows ? b : a;
  ModelRequest request = target.request;
  std::vector<std::string> changes;
  for (const CardEntry& entry : values_as_card(source, target)) {
    const Parameter* input = find_input(target, entry.block, entry.code);
    if (input == nullptr || input->value == *entry.value) continue;
    request.settings.push_back({input->name, to_string(*entry.value)});
    changes.push_back(fmt::format("{} = {}", input->name, factor_text(to_mp(*entry.value))));
  }
  if (changes.empty()) return compare_rules(a, b, options);
  std::optional<Model> changed;
  try {
    changed = load_model(request);
  } catch (const InputError& error) {
    ModelDiff own = compare_rules(a, b, options);
    own.notes.push_back(fmt::format("{} cannot take the values of {}: {}", request.name,
                                    source.request.name, error.what()));
    return own;
  }
  ModelDiff shared =
      compare_rules(first_follows ? *changed : a, first_follows ? b : *changed, options);
  shared.notes.push_back(fmt::format("{} took the values of {}: {}", request.name,
                                     source.request.name, joined(changes, ", ")));
  if (shared.differences.empty()) return shared;
  ModelDiff own = compare_rules(a, b, options);
  return own.differences.size() < shared.differences.size() ? own : shared;
}

}  // namespace

ModelDiff diff_models(const Model& a, const Model& b, const CheckOptions& options) {
  ModelDiff given = at_shared_values(a, b, options);
  // A built-in model cannot follow inputs that break one of its relations by a rounding.
  if (!given.has_slight_factor || a.built_in == b.built_in) return given;
  Model file = a.built_in ? b : a;
  const auto inputs = inputs_off_by_rounding(file);
  if (inputs.empty()) return given;
  for (const auto& [name, value] : inputs) file.parameters.set(name, value);
  ModelDiff mended = at_shared_values(a.built_in ? a : file, a.built_in ? file : b, options);
  const WorkingPrecision precision(guard_digits);
  for (const auto& [name, value] : inputs) {
    mended.notes.push_back(fmt::format("{} was compared at {} = {}, which its other inputs imply",
                                       file.request.name, name, factor_text(to_mp(value))));
  }
  return mended;
}

}  // namespace helicheck
