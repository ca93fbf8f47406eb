#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/lagrangian/theory.h"

namespace helicheck {

/// Which inputs of a Lagrangian take their values from another model: those that the user maps,
/// those with the same card entry, the masses, and those without a card entry by their name.
class SharedInputs {
 public:
  /// `mapping` gives inputs of the Lagrangian as formulas in the parameters of `other`.
  SharedInputs(const lag::Theory& theory, const Model& other, const std::vector<Setting>& mapping);

  /// The request for the Lagrangian at the values that `other` has now. What the user has set
  /// stays.
  ModelRequest following(const Model& other) const;

  /// Couplings whose defaults could hide a fault: zeros, ones, and values that two of them share.
  struct GenericValues {
    std::vector<Setting> of_other;
    /// Zeros of the Lagrangian that have no counterpart.
    std::vector<Setting> of_lagrangian;
    /// Of the other model: all shared couplings that have an order, and all of `of_other`.
    std::vector<Setting> to_trace;
  };
  GenericValues generic_values(const Model& other) const;

  /// Which inputs have no counterpart.
  std::vector<std::string> notes(const Model& other) const;

 private:
  bool is_coupling(const Parameter& input) const;

  const lag::Theory& theory_;
  /// By the input of the Lagrangian.
  std::map<std::string, Expr> formulas_;
};

}  // namespace helicheck
