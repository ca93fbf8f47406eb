#include "model/card_for_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/error.h"
#include "base/text.h"

namespace helicheck {
namespace {

/// Of an input that has to be computed from others.
constexpr int computed_digits = 30;
constexpr int w_pdg = 24;
constexpr int z_pdg = 23;

/// The value that the card gives an input, or else its default.
Mp value_with(const Card& card, const Model& model, const std::string& block, int code) {
  const CardEntry* entry = find_entry(card, block, {code});
  if (entry != nullptr && entry->value) return to_mp(*entry->value);
  const Parameter* input = find_input(model, block, {code});
  return input != nullptr ? to_mp(input->value.number()) : Mp(0);
}

/// mw^2 (1 - mw^2/mz^2) = pi alpha/(sqrt(2) G_F). A W mass in the card wins, unless it is this one
/// rounded.
void derive_w_mass(const Model& model, Card& card) {
  const CardEntry* fermi = find_entry(card, "SMINPUTS", {2});
  if (fermi == nullptr) return;
  if (!fermi->defect.empty()) throw InputError(fermi->place, fermi->defect);
  const Mp mz = value_with(card, model, "MASS", z_pdg);
  const Mp product =
      mp_pi() * value_with(card, model, "COUPLINGS", 1) / (sqrt(Mp(2)) * to_mp(*fermi->value));
  const Mp mw = sqrt(mz * mz / 2 + mz * sqrt(mz * mz / 4 - product));
  const CardEntry* given = find_entry(card, "MASS", {w_pdg});
  if (given != nullptr && !agree_in_card(to_mp(*given->value), mw)) return;
  if (!is_finite(mw)) throw InputError(fermi->place, "no W mass fits this Fermi constant");
  const CardEntry derived{
      "MASS", {w_pdg}, parse_decimal(to_decimal(mw, computed_digits)), fermi->place};
  std::erase_if(card, [&](const CardEntry& entry) {
    const std::string name = entry_name(entry.block, entry.code);
    return name == "SMINPUTS 2" || name == "MASS 24";
  });
  card.push_back(derived);
}

void derive_alpha(Card& card) {
  if (find_entry(card, "COUPLINGS", {1}) != nullptr) return;
  for (CardEntry& entry : card) {
    if (entry_name(entry.block, entry.code) != "SMINPUTS 1") continue;
    if (*entry.value <= 0) throw InputError(entry.place, "1/alpha must be positive");
    entry.block = "COUPLINGS";
    entry.value = 1 / *entry.value;
  }
}

using InputsByEntry = std::multimap<std::string, const Parameter*>;

InputsByEntry inputs_by_entry(const Model& model) {
  InputsByEntry inputs;
  for (const Parameter& parameter : model.parameters.all()) {
    if (parameter.input) inputs.emplace(entry_name(parameter.block, parameter.code), &parameter);
  }
  return inputs;
}

/// Gives the entries of particles the sign of the code that the model uses, or else a positive one.
Card with_codes_of(const InputsByEntry& inputs, Card card) {
  Card result;
  std::map<std::string, std::size_t> positions;
  for (CardEntry& entry : card) {
    const auto is_input = [&](const std::string& block, const std::vector<int>& code) {
      return inputs.contains(entry_name(block, code));
    };
    if (is_block_of_particles(entry.block) && entry.code.size() == 1 &&
        !is_input(entry.block, entry.code)) {
      const int other = -entry.code[0];
      if (other > 0 || is_input(entry.block, {other})) entry.code[0] = other;
    }
    // SLHA gives the mixing angle of the Higgs bosons no code, so FeynRules renames its block.
    if (entry.block == "ALPHA" && entry.code.empty() && is_input("FRALPHA", {1})) {
      entry.block = "FRALPHA";
      entry.code = {1};
    }
    const std::string name = entry_name(entry.block, entry.code);
    const auto [earlier, is_new] = positions.emplace(name, result.size());
    if (is_new) {
      result.push_back(std::move(entry));
    } else if (const CardEntry& first = result[earlier->second]; first.value != entry.value) {
      throw InputError(entry.place,
                       fmt::format("{} was given another value at {}", name, first.place));
    }
  }
  return result;
}

bool is_set_by_user(const Model& model, const Parameter& input) {
  return std::ranges::any_of(model.request.settings, [&](const Setting& setting) {
    return model.parameters.find(setting.name) != nullptr
               ? setting.name == input.name
               : lowercase(setting.name) == lowercase(input.name);
  });
}

/// Whether the model has an input whose entry is this one, or may be: a line that could not be read
/// may have lost the end of its code.
bool is_needed(const CardEntry& entry, const Model& model) {
  return std::ranges::any_of(model.parameters.all(), [&](const Parameter& input) {
    return input.input && input.block == entry.block &&
           std::ranges::mismatch(entry.code, input.code).in1 == entry.code.end() &&
           !is_set_by_user(model, input);
  });
}

/// The parameter that a comment such as "MW" or "mdl_MW (pole mass)" opens with, unless it also
/// names the `input`. One letter, or the name of a particle, could mean anything.
const Parameter* other_parameter_named(const std::string& comment, const Parameter& input,
                                       const Model& model) {
  const std::string text = replaced(lowercase(comment), "mdl_", "");
  const auto names = words(text, " \t,:=");
  if (names.empty() || names[0].size() < 2 || model.find_particle(names[0]) ||
      std::ranges::count(names, lowercase(input.name)) > 0) {
    return nullptr;
  }
  const auto found =
      std::ranges::find(model.parameters.all(), names[0],
                        [](const Parameter& other) { return lowercase(other.name); });
  return found == model.parameters.all().end() ? nullptr : &*found;
}

}  // namespace

bool agree_in_card(const Mp& a, const Mp& b) { return abs(a - b) <= 2e-6 * abs(b) || a == b; }

bool has_alpha_for_input(const Model& model) {
  const Parameter* alpha = find_input(model, "COUPLINGS", {1});
  return alpha != nullptr && alpha->name == "alpha" &&
         find_input(model, "SMINPUTS", {1}) == nullptr;
}

const Parameter* find_input(const Model& model, const std::string& block,
                            const std::vector<int>& code) {
  const auto found = std::ranges::find_if(model.parameters.all(), [&](const Parameter& parameter) {
    return parameter.input && parameter.block == block && parameter.code == code;
  });
  return found == model.parameters.all().end() ? nullptr : &*found;
}

Card in_terms_of(const Model& model, Card card) {
  card = with_codes_of(inputs_by_entry(model), std::move(card));
  if (has_alpha_for_input(model)) {
    const WorkingPrecision precision(2 * computed_digits);
    derive_alpha(card);
    derive_w_mass(model, card);
  }
  for (const CardEntry& entry : card) {
    if (!entry.defect.empty() && is_needed(entry, model))
      throw InputError(entry.place, entry.defect);
  }
  return card;
}

std::vector<std::string> doubts_about(const Card& card, const Model& model) {
  std::vector<std::string> doubts;
  const InputsByEntry inputs = inputs_by_entry(model);
  std::set<std::string> given;
  std::map<std::string, std::string> matrix_places;
  for (const CardEntry& entry : card) {
    const std::string name = entry_name(entry.block, entry.code);
    given.insert(name);
    if (entry.code.size() > 1) matrix_places.emplace(entry.block, entry.place);
    if (inputs.count(name) != 1) continue;
    const Parameter& input = *inputs.find(name)->second;
    if (const Parameter* other = other_parameter_named(entry.comment, input, model)) {
      doubts.push_back(fmt::format(
          "{}: this entry sets {}, but its comment names {}: is the card one of another model?",
          entry.place, input.name, other->name));
    }
  }
  for (const auto& [name, input] : inputs) {
    const auto matrix = matrix_places.find(input->block);
    if (matrix == matrix_places.end() || input->code.size() < 2 || given.contains(name) ||
        input->value.is_zero()) {
      continue;
    }
    doubts.push_back(fmt::format(
        "{}: the matrix {} is given in part: {} keeps its default {}, where SLHA would mean 0",
        matrix->second, input->block, name, to_string(input->value.number())));
    matrix_places.erase(matrix);
  }
  return doubts;
}

}  // namespace helicheck
