#pragma once

#include <map>
#include <vector>

namespace helicheck {

/// The sum of count * (the phase of a field) is `turns`, up to whole turns.
struct PhaseEquation {
  std::map<int, long> counts;
  double turns = 0;
};

/// Phases of the fields that meet as many equations as a local search can.
class FieldPhases {
 public:
  /// The `fixed` equations hold in any case. Of the others, the earlier win a tie.
  FieldPhases(const std::vector<PhaseEquation>& fixed, std::vector<PhaseEquation> wanted,
              double tolerance);

  /// The turns, from -1/2 to 1/2, that the phases leave of an equation; 0 if they can meet it.
  double leftover(const PhaseEquation& equation) const;

 private:
  /// In echelon form over the integers, by the first field of each equation.
  using Basis = std::map<int, PhaseEquation>;
  struct Attempt;

  static double reduce(const Basis& basis, PhaseEquation equation, Basis& changes);
  Attempt attempt(const std::vector<PhaseEquation>& fixed,
                  const std::vector<PhaseEquation>& wanted) const;

  double tolerance_;
  Basis basis_;
};

}  // namespace helicheck
