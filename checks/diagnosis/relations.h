#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/model/trial.h"

/// Inputs that a model leaves free although its Lagrangian relates them.
namespace helicheck {

/// Makes the inputs of the block YUKAWA equal to the masses, and says so for each that was not.
/// Running masses are put there on purpose.
std::vector<std::string> tie_yukawas_to_masses(Model& model);

/// Another value for one input.
struct InputCure {
  std::string name;
  Rational value;
  /// The two values differ by no more than a card's rounding.
  bool is_slight = false;
  bool restores_all = false;

  Suspect suspect;
};

/// An input that restores all failing trials, or a slight change that restores some.
std::optional<InputCure> cure_by_input(const Model& model, const std::vector<Trial>& trials,
                                       const CheckOptions& options);

/// An input that looks rounded, and restores all failing trials by a change in its last digit.
std::optional<InputCure> cure_by_last_digit(const Model& model, const std::vector<Trial>& trials,
                                            const CheckOptions& options);

/// Passes the failing trials that the last digits of rounded inputs can account for, as with a
/// mixing matrix that a card gives entry by entry. Gives their number.
int excuse_rounded_inputs(const Model& model, std::vector<Trial>& trials,
                          const CheckOptions& options);

/// Whether all failures go when the inputs that scale parts of a spin-2 coupling are made equal.
std::optional<Suspect> cure_by_equal_sectors(const Model& model, const std::vector<Trial>& trials,
                                             const CheckOptions& options);

}  // namespace helicheck
