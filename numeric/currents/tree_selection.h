#pragma once

#include <compare>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "model/process.h"

/// How the recursion selects diagrams without listing them.
///
/// Each current sums only trees with one and the same tally of what the process asks about: powers
/// of couplings, lines that must be there, chosen diagrams. Tallies add up at a vertex, and that of
/// a closure decides on all of its diagrams at once.
namespace helicheck {

struct TreeTally {
  int kaluza_klein_lines = 0;
  /// One for each order that a part of the process has a condition on.
  std::vector<int> powers = {};
  /// Pairs of a position in parts_of() and a line that is required there.
  std::set<std::pair<int, int>> lines = {};
  /// The Process::chosen_diagrams that the trees are part of; nothing stands for all.
  std::optional<std::vector<int>> diagrams = {};

  TreeTally& operator+=(const TreeTally& other);
  auto operator<=>(const TreeTally&) const = default;
};

class TreeSelection {
 public:
  /// Both must outlive it.
  TreeSelection(const Model& model, const Process& process);

  TreeTally of_leg() const { return {0, std::vector<int>(counters_.size())}; }
  /// `lines` are as in PlacedVertex, in any order.
  void add_vertex(TreeTally& tally, int vertex, std::vector<std::pair<LegSet, int>> lines) const;
  /// The propagator that brings `particle` from `legs` to the others. False if it is not allowed.
  bool add_line(TreeTally& tally, LegSet legs, int particle) const;

  /// False if no diagram that is asked for can have such a tree.
  bool may_grow(const TreeTally& tally) const;
  bool is_selected(const TreeTally& diagram) const;

  /// Diagrams that agree in this interfere with the same others.
  std::vector<int> squared_powers(const TreeTally& diagram) const;
  bool interfere(const std::vector<int>& powers, const std::vector<int>& others) const;

 private:
  struct OrderCounter {
    int part;
    std::string order;
    OrderRange of_diagram;
    OrderRange squared;
  };

  /// In TreeTally::lines, the line of the particle that decays.
  static constexpr int parent_line = -1;

  const Model& model_;
  const Process& process_;
  std::vector<ProcessPart> parts_;
  std::vector<OrderCounter> counters_;
  int most_kaluza_klein_lines_;
  /// The chosen diagrams that have a vertex, in rising order.
  std::map<PlacedVertex, std::vector<int>> diagrams_with_;
};

}  // namespace helicheck
