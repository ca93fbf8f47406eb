#include "checks/lagrangian/shared_inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/random.h"
#include "base/text.h"
#include "checks/model/diff.h"
#include "model/card_for_model.h"
#include "model/formula_parser.h"
#include "model/lagrangian/parameter_reader.h"
#include "model/values.h"

namespace helicheck {
namespace {

bool is_set_by_user(const ModelRequest& request, const std::string& name) {
  return std::ranges::any_of(request.settings, [&](const Setting& setting) {
    return lowercase(setting.name) == lowercase(name);
  });
}

bool is_mass_or_width(const Parameter& input) {
  return input.block == "MASS" || input.block == "DECAY";
}

/// The inputs behind some formulas.
std::set<std::string> inputs_behind(const Parameters& parameters, std::set<std::string> names) {
  for (auto parameter = parameters.all().rbegin(); parameter != parameters.all().rend();
       ++parameter) {
    if (!parameter->input && names.erase(parameter->name) > 0)
      names.merge(symbols_of(parameter->value));
  }
  return names;
}

std::string shortened_list(std::vector<std::string> names) {
  constexpr std::size_t most = 12;
  if (names.size() <= most) return joined(names, ", ");
  const std::size_t more = names.size() - most;
  names.resize(most);
  return fmt::format("{} and {} more", joined(names, ", "), more);
}

}  // namespace

SharedInputs::SharedInputs(const lag::Theory& theory, const Model& other,
                           const std::vector<Setting>& mapping)
    : theory_(theory) {
  const Parameters& own = theory.model.parameters;
  for (const Setting& mapped : mapping) {
    const Parameter& input = own.named_by_user(mapped.name, "--map");
    if (!input.input) throw InputError("--map", input.name + " is no input of the Lagrangian");
    formulas_[input.name] = substitute(
        parse_formula(mapped.value, "--map " + mapped.name), [&](const std::string& name) {
          return Expr::symbol(other.parameters.named_by_user(name, "--map " + mapped.name).name);
        });
  }
  for (const Parameter& input : own.all()) {
    if (!input.input || is_mass_or_width(input)) continue;
    const Parameter* same = input.block == lag::unlisted_block
                                ? other.parameters.find(input.name)
                                : find_input(other, input.block, input.code);
    if (same != nullptr) formulas_.emplace(input.name, Expr::symbol(same->name));
  }
}

ModelRequest SharedInputs::following(const Model& other) const {
  const Model& model = theory_.model;
  std::map<std::string, Rational> taken;
  for (const CardEntry& entry : values_as_card(other, model)) {
    const Parameter* input = find_input(model, entry.block, entry.code);
    if (input != nullptr && entry.block != lag::unlisted_block) taken[input->name] = *entry.value;
  }
  Values values(other.parameters);
  for (const auto& [name, formula] : formulas_) {
    const Complex<Mp> value = values.of(formula);
    if (value.im != 0 || !is_finite(value.re)) {
      throw InputError(
          fmt::format("the input {} is real, but {} is not: map it to re(...) or im(...)", name,
                      to_string(formula)));
    }
    taken[name] = *parse_decimal(to_decimal(value.re, WorkingPrecision::digits()));
  }
  ModelRequest request = model.request;
  for (const auto& [name, value] : taken) {
    if (!is_set_by_user(model.request, name)) request.settings.push_back({name, to_string(value)});
  }
  return request;
}

/// A matrix without a coupling order is taken for a mixing, which has to stay unitary.
bool SharedInputs::is_coupling(const Parameter& input) const {
  const lag::ParameterTraits& traits = theory_.traits.at(input.name);
  return input.input && !is_mass_or_width(input) && (!traits.in_array || traits.orders) &&
         !(theory_.model.tower && input.block == "ADD") &&
         !is_set_by_user(theory_.model.request, input.name);
}

SharedInputs::GenericValues SharedInputs::generic_values(const Model& other) const {
  Random random(1);
  const auto generic = [&](const Parameter& input) {
    const Rational share = fraction(300 + random.below(600), 1000);
    return Setting{input.name,
                   to_string(input.value.is_zero() ? share : share * input.value.number())};
  };
  GenericValues result;
  std::set<std::string> shared;
  std::set<std::string> with_order;
  for (const Parameter& input : theory_.model.parameters.all()) {
    if (!is_coupling(input)) continue;
    if (formulas_.contains(input.name)) {
      shared.merge(symbols_of(formulas_.at(input.name)));
      if (theory_.traits.at(input.name).orders)
        with_order.merge(symbols_of(formulas_.at(input.name)));
    } else if (input.value.is_zero()) {
      result.of_lagrangian.push_back(generic(input));
    }
  }
  shared = inputs_behind(other.parameters, shared);
  with_order = inputs_behind(other.parameters, with_order);
  std::set<std::pair<std::string, Rational>> seen;
  for (const Parameter& input : other.parameters.all()) {
    if (!shared.contains(input.name) || is_mass_or_width(input) ||
        is_set_by_user(other.request, input.name))
      continue;
    const Rational size = abs(input.value.number());
    const bool may_hide = !seen.emplace(input.block, size).second || size == 0 || size == 1;
    if (may_hide || with_order.contains(input.name)) result.to_trace.push_back(generic(input));
    if (may_hide) result.of_other.push_back(result.to_trace.back());
  }
  return result;
}

std::vector<std::string> SharedInputs::notes(const Model& other) const {
  const Model& model = theory_.model;
  const ModelRequest followed = following(other);
  std::vector<std::string> unmatched;
  for (const Parameter& input : model.parameters.all()) {
    if (input.input && !is_mass_or_width(input) && !is_set_by_user(followed, input.name))
      unmatched.push_back(input.name);
  }
  std::set<std::string> shared;
  for (const auto& [name, formula] : formulas_) shared.merge(symbols_of(formula));
  shared = inputs_behind(other.parameters, shared);
  std::vector<std::string> left_off;
  for (const Parameter& input : other.parameters.all()) {
    if (input.input && input.value.is_zero() && !is_mass_or_width(input) &&
        !shared.contains(input.name))
      left_off.push_back(input.name);
  }
  std::vector<std::string> notes;
  if (!unmatched.empty()) {
    notes.push_back(
        fmt::format("these inputs of {} have no counterpart, which `card` or --map would "
                    "give them: {}",
                    model.request.name, shortened_list(unmatched)));
  }
  if (!left_off.empty()) {
    notes.push_back(fmt::format("these inputs of {} have no counterpart and stay zero: {}",
                                other.request.name, shortened_list(left_off)));
  }
  return notes;
}

}  // namespace helicheck
