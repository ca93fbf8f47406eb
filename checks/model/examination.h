#pragma once

#include <string>
#include <vector>

#include "checks/diagnosis/relations.h"
#include "checks/model/trial.h"

namespace helicheck {

/// The trials of one model, and what follows from them.
class Examination {
 public:
  /// With `focus`, only the identities of those processes and the ones that share a vertex with
  /// them count.
  Examination(const Model& model, CheckOptions options, std::vector<Process> focus = {});

  /// Of the same model with one vertex changed. Trials without that vertex are taken over, so
  /// `sound` must outlive it.
  Examination(const Examination& sound, int position, Vertex changed);

  Examination(const Examination&) = delete;
  Examination& operator=(const Examination&) = delete;

  /// Without widths and vanishing terms, and with inputs mended as the notes say.
  const Model& model() const { return model_; }
  const std::vector<Trial>& trials() const { return trials_; }
  /// Likeliest first; none if no trial failed.
  const std::vector<Suspect>& suspects() const { return suspects_; }
  const std::vector<std::string>& notes() const { return notes_; }

  /// The inputs that were off a relation by no more than a card's rounding.
  const std::vector<InputCure>& mended_inputs() const { return mended_inputs_; }

 private:
  void run_trials();
  void find_suspects();
  void mend(const InputCure& cure);

  Model model_;
  CheckOptions options_;
  std::vector<Process> focus_;
  std::vector<Trial> trials_;
  std::vector<Suspect> suspects_;
  std::vector<std::string> notes_;
  std::vector<InputCure> mended_inputs_;
};

}  // namespace helicheck
