#pragma once

#include <vector>

#include "checks/model/theory.h"

/// The part of a model that one process uses. Setting a process up costs time in proportion to the
/// model, and the check sets up thousands.
namespace helicheck::laws {

/// Which terms the diagrams of an amplitude may have.
struct TermSelection {
  /// At most so many operators of higher dimension in a diagram; Order::higher sets no bound.
  Order order = Order::leading;
  bool goldstones = false;
  bool gravity = false;
  bool induced = true;
};

/// The terms, of those that are not zero, in the tree diagrams of these incoming particles. They
/// come in rising order.
std::vector<TermId> terms_in_diagrams(const Theory& theory, const std::vector<int>& legs,
                                      const TermSelection& selection);

/// The one coupling order of a sub-model. It is 1 for a term of Order::linear.
inline constexpr const char* insertion_order = "EFT";

struct SubModel {
  /// It has all particles, and numbers for its couplings and for the masses that it needs.
  Model model;
  /// By vertex and term of `model`.
  std::vector<std::vector<TermId>> ids;
};

/// Unitary gauge leaves out those of the `terms` that have a Goldstone boson.
SubModel sub_model(const Theory& theory, const std::vector<TermId>& terms,
                   const std::vector<int>& external_particles, Gauge gauge);

}  // namespace helicheck::laws
