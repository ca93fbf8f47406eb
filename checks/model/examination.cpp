#include "checks/model/examination.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/diagnosis/suspects.h"

namespace helicheck {
namespace {

bool is_near_one(const std::string& factor) {
  const auto value = parse_decimal(factor);
  return value && abs(*value - 1) < fraction(1, 10'000);
}

}  // namespace

Examination::Examination(const Model& model, CheckOptions options, std::vector<Process> focus)
    : model_(without_widths(model)), options_(std::move(options)), focus_(std::move(focus)) {
  model_.request = model.request;
  notes_ = tie_yukawas_to_masses(model_);
  model_ = without_vanishing_terms(std::move(model_));
  run_trials();
  find_suspects();
}

Examination::Examination(const Examination& sound, int position, Vertex changed)
    : model_(sound.model_), options_(sound.options_), trials_(sound.trials_) {
  model_.vertices.at(position) = std::move(changed);
  for (Trial& trial : trials_) {
    if (trial.uses(position)) trial = run_trial(model_, trial.identity, options_);
  }
  find_suspects();
}

void Examination::run_trials() {
  std::vector<Trial> of_focus;
  std::set<int> reached;
  for (const Process& process : focus_) {
    for (const Identity& identity : gauge_identities(model_, process)) {
      const Trial& trial = of_focus.emplace_back(run_trial(model_, identity, options_));
      if (trial.failed())
        reached.insert(trial.balance.vertices.begin(), trial.balance.vertices.end());
    }
  }
  trials_.clear();
  if (!focus_.empty() && reached.empty()) return;
  const std::vector<Identity> plan = plan_identities(model_, options_);
  for (std::size_t done = 0; done < plan.size(); ++done) {
    Trial trial = run_trial(model_, plan[done], options_);
    const bool is_near =
        std::ranges::any_of(reached, [&](int vertex) { return trial.uses(vertex); });
    if (focus_.empty() || is_near) trials_.push_back(std::move(trial));
    if (options_.progress) options_.progress(done + 1, plan.size());
  }
  for (Trial& trial : of_focus) {
    const auto same = [&](const Trial& other) { return other.result.name == trial.result.name; };
    if (std::ranges::none_of(trials_, same)) trials_.push_back(std::move(trial));
  }
}

void Examination::find_suspects() {
  constexpr std::size_t most_mended_inputs = 4;
  while (std::ranges::any_of(trials_, &Trial::failed)) {
    suspects_ = complete_cures(model_, trials_, options_);
    if (const auto sectors = cure_by_equal_sectors(model_, trials_, options_))
      suspects_.push_back(*sectors);
    std::optional<InputCure> cure;
    if (mended_inputs_.size() < most_mended_inputs) {
      if (suspects_.empty()) {
        cure = cure_by_input(model_, trials_, options_);
      } else if (is_near_one(suspects_[0].factor)) {
        cure = cure_by_last_digit(model_, trials_, options_);
      }
    }
    if (cure && cure->is_slight) {
      mend(*cure);
      continue;
    }
    if (cure) suspects_ = {cure->suspect};
    if (!suspects_.empty()) return;
    const int excused = excuse_rounded_inputs(model_, trials_, options_);
    if (excused == 0) {
      suspects_ = ranked_suspects(model_, trials_, options_);
      return;
    }
    notes_.push_back(
        fmt::format("{} identities hold only within the last digits of the inputs, which "
                    "break a relation between the parameters by their rounding",
                    excused));
  }
}

void Examination::mend(const InputCure& cure) {
  notes_.push_back(cure.suspect.detail +
                   "; that is within the rounding of a card, so the checks ran with it");
  model_.parameters.set(cure.name, cure.value);
  mended_inputs_.push_back(cure);
  run_trials();
  // The processes in focus did fail as the user gave them.
  suspects_.assign(!focus_.empty() && trials_.empty() ? 1 : 0, cure.suspect);
}

}  // namespace helicheck
