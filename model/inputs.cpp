#include "model/inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/settings.h"
#include "model/values.h"

namespace helicheck {
namespace {

constexpr int working_digits = 60;

class InputSetter {
 public:
  InputSetter(Model& model, const CardContext& context) : model_(model), context_(context) {
    for (const Parameter& parameter : model.parameters.all()) {
      if (parameter.input)
        inputs_[entry_name(parameter.block, parameter.code)].push_back(&parameter);
    }
  }

  GivenWidths apply() {
    restrict();
    set_free_inputs(in_terms_of(model_, context_.defaults));
    follow_ties();
    widths_.fixed.clear();
    const std::string& path = model_.request.card;
    const Card card =
        path.empty() ? Card{} : in_terms_of(model_, parse_card(read_text_file(path), path));
    std::ranges::move(doubts_about(card, model_), std::back_inserter(model_.warnings));
    set_free_inputs(card);
    warn_of_tied(follow_ties());
    warn_of_idle_entries(card);
    for (const Setting& setting : model_.request.settings) set_by_user(setting);
    warn_of_tied(follow_ties());
    for (const auto& [name, tie] : ties_) {
      if (tie.is_number()) model_.fixed_inputs.insert(name);
    }
    return widths_;
  }

 private:
  const std::vector<const Parameter*>& inputs_of(const CardEntry& entry) {
    return inputs_[entry_name(entry.block, entry.code)];
  }

  void set(const Parameter& input, const std::optional<Rational>& value) {
    model_.parameters.set(input.name, value.value_or(1));
    if (input.block != "DECAY") return;
    (value ? widths_.automatic : widths_.fixed).erase(input.name);
    (value ? widths_.fixed : widths_.automatic).insert(input.name);
  }

  void restrict() {
    // The two values by which a restriction card means a default of 1 or 0 that stays free.
    const Rational free_one = *parse_decimal("9.999999e-1");
    const Rational free_zero = *parse_decimal("0.000001e-99");
    std::map<std::string, Rational> given;
    for (const CardEntry& entry : in_terms_of(model_, context_.restriction)) {
      for (const Parameter* input : inputs_of(entry)) {
        const bool stays_free = entry.value == free_one || entry.value == free_zero;
        set(*input, stays_free ? Rational(entry.value == free_one ? 1 : 0) : entry.value);
        if (entry.value && !stays_free) given[input->name] = *entry.value;
      }
    }
    std::map<std::pair<std::string, Rational>, const Parameter*> first_with;
    for (const Parameter& input : model_.parameters.all()) {
      if (!given.contains(input.name)) continue;
      const Rational& value = given.at(input.name);
      if (value == 0 || (value == 1 && input.block != "MASS" && input.block != "DECAY")) {
        ties_[input.name] = value;
      } else if (value != 1 && input.block != "DECAY") {
        const Parameter* first =
            first_with.emplace(std::pair(input.block, abs(value)), &input).first->second;
        if (first != &input)
          ties_[input.name] = Expr(value) / first->value * Expr::symbol(first->name);
      }
    }
  }

  void set_free_inputs(const Card& card) {
    for (const CardEntry& entry : card) {
      for (const Parameter* input : inputs_of(entry)) {
        if (!ties_.contains(input->name)) set(*input, entry.value);
      }
    }
  }

  /// Gives the names of the inputs that have changed.
  std::vector<std::string> follow_ties() {
    std::vector<std::string> changed;
    for (const auto& [name, tie] : ties_) {
      const Expr value = substitute(
          tie, [&](const std::string& leader) { return model_.parameters.at(leader).value; });
      if (value == model_.parameters.at(name).value) continue;
      model_.parameters.set(name, value);
      changed.push_back(name);
    }
    return changed;
  }

  void warn_of_tied(const std::vector<std::string>& changed) {
    for (const std::string& name : changed) {
      model_.warnings.push_back(fmt::format(
          "{} becomes {} too: the model's restriction card ties it to {}", name,
          to_string(model_.parameters.at(name).value.number()), to_string(ties_.at(name))));
    }
  }

  void set_by_user(Setting setting) {
    if (model_.tower && lowercase(setting.name) == "kk_sum") return apply_setting(model_, setting);
    // MadGraph needs the strong coupling to be called aS, so an exported model has that name.
    const Parameter* strong = find_input(model_, "SMINPUTS", {3});
    if (setting.name == "alpha_s" && strong != nullptr &&
        model_.parameters.find(setting.name) == nullptr) {
      setting.name = strong->name;
    }
    const Parameter& input =
        model_.parameters.named_by_user(setting.name, "model " + model_.request.name);
    ties_.erase(input.name);
    if (input.input && input.block == "DECAY" && lowercase(setting.value) == "auto")
      return set(input, {});
    apply_setting(model_, setting);
    set(input, Rational(input.value.number()));
  }

  /// What the model has in the place of an entry that is not one of its inputs.
  std::optional<Expr> implied_value(const CardEntry& entry) const {
    const bool own_scheme = has_alpha_for_input(model_);
    const auto particle = entry.code.size() == 1 ? model_.find_pdg(entry.code[0]) : std::nullopt;
    if (particle && entry.block == "DECAY") return model_.particles[*particle].width;
    if (particle && (entry.block == "MASS" || (own_scheme && entry.block == "YUKAWA"))) {
      return model_.particles[*particle].mass;
    }
    if (own_scheme && (entry.block == "CKMBLOCK" || entry.block == "WOLFENSTEIN")) return 0;
    return std::nullopt;
  }

  void warn_of_idle_entries(const Card& card) {
    const WorkingPrecision precision(working_digits);
    Values values(model_.parameters);
    // A spectrum file has many blocks that are of no use to the model. Each draws one warning.
    std::map<std::string, int> unknown_blocks;
    for (const CardEntry& entry : card) ++unknown_blocks[entry.block];
    for (const Parameter& parameter : model_.parameters.all())
      unknown_blocks.erase(parameter.block);
    for (const CardEntry& entry : card) {
      const auto warn = [&](const std::string& reason) {
        model_.warnings.push_back(fmt::format("{}: {} is ignored: {}", entry.place,
                                              entry_name(entry.block, entry.code), reason));
      };
      for (const Parameter* input : inputs_of(entry)) {
        if (!ties_.contains(input->name) || entry.value == input->value.number()) continue;
        warn(fmt::format(
            "the model's restriction card fixes {0} = {1}; --set {0}=VALUE overrides that",
            input->name, to_string(ties_.at(input->name))));
      }
      const bool of_dropped = (entry.block == "MASS" || entry.block == "DECAY") &&
                              context_.dropped_particles.contains(entry.code[0]);
      if (!inputs_of(entry).empty() || of_dropped) continue;
      const auto implied = implied_value(entry);
      if (const auto block = unknown_blocks.find(entry.block);
          !implied && block != unknown_blocks.end()) {
        const int entries = std::exchange(block->second, 0);
        if (entries == 1) warn("the model has no such input");
        if (entries > 1) warn("the model has no such input, nor any other of this block");
      } else if (!implied) {
        warn("the model has no such input");
      } else if (!entry.value || !agree_in_card(to_mp(*entry.value), values.real(*implied))) {
        warn("it is not an input, and the model has the value " +
             to_decimal(values.real(*implied), 7));
      }
    }
  }

  Model& model_;
  const CardContext& context_;
  std::map<std::string, std::vector<const Parameter*>> inputs_;
  /// The inputs that the restriction fixes: a number, or plus or minus another input.
  std::map<std::string, Expr> ties_;
  GivenWidths widths_;
};

std::vector<std::vector<Complex<Mp>>> ckm_matrix(const Model& model) {
  std::map<std::string, std::string> names;
  for (const Parameter& parameter : model.parameters.all()) {
    names[replaced(replaced(lowercase(parameter.name), "x", ""), "_", "")] = parameter.name;
  }
  const auto key = [](int row, int column) { return fmt::format("ckm{}{}", row + 1, column + 1); };
  int size = 0;
  while (names.contains(key(size, size)) && names.contains(key(0, size))) ++size;
  Values values(model.parameters);
  std::vector matrix(size, std::vector<Complex<Mp>>(size));
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      const auto name = names.find(key(row, column));
      if (name != names.end()) matrix[row][column] = values.of(Expr::symbol(name->second));
    }
  }
  return matrix;
}

}  // namespace

GivenWidths apply_inputs(Model& model, const CardContext& context) {
  return InputSetter(model, context).apply();
}

std::optional<std::string> ckm_defect(const Model& model) {
  const WorkingPrecision precision(working_digits);
  const auto matrix = ckm_matrix(model);
  Mp defect = 0;
  for (const auto& row : matrix) {
    for (const auto& other : matrix) {
      Complex<Mp> product = &row == &other ? -1 : 0;
      for (std::size_t i = 0; i < row.size(); ++i) product += row[i] * conj(other[i]);
      defect = std::max(defect, abs(product));
    }
  }
  if (!(defect > power_of_ten(10 - working_digits))) return std::nullopt;
  return fmt::format("the CKM matrix is not unitary: V V^+ differs from 1 by {}",
                     to_decimal(defect, 2));
}

}  // namespace helicheck
