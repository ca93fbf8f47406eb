#include "checks/model/field_phases.h"

#include <algorithm>
#include <cmath>

namespace helicheck {
namespace {

void subtract(PhaseEquation& from, long times, const PhaseEquation& other) {
  for (const auto& [field, count] : other.counts) from.counts[field] -= times * count;
  std::erase_if(from.counts, [](const auto& entry) { return entry.second == 0; });
  from.turns = std::remainder(from.turns - static_cast<double>(times) * other.turns, 1.0);
}

}  // namespace

struct FieldPhases::Attempt {
  Basis basis;
  /// The equations that fixed a phase.
  std::vector<std::size_t> decisive;
  int conflicts = 0;
};

/// Euclid's algorithm, field by field. `changes` gets what the basis needs to take the equation in.
double FieldPhases::reduce(const Basis& basis, PhaseEquation equation, Basis& changes) {
  subtract(equation, 0, {});
  while (!equation.counts.empty()) {
    const int field = equation.counts.begin()->first;
    if (!basis.contains(field)) {
      changes[field] = equation;
      return 0;
    }
    PhaseEquation pivot = basis.at(field);
    while (true) {
      subtract(equation, equation.counts.at(field) / pivot.counts.at(field), pivot);
      if (!equation.counts.contains(field)) break;
      std::swap(equation, pivot);
      changes[field] = pivot;
    }
  }
  return equation.turns;
}

FieldPhases::Attempt FieldPhases::attempt(const std::vector<PhaseEquation>& fixed,
                                          const std::vector<PhaseEquation>& wanted) const {
  Attempt result;
  for (std::size_t i = 0; i < fixed.size() + wanted.size(); ++i) {
    Basis changes;
    if (std::abs(reduce(result.basis, i < fixed.size() ? fixed[i] : wanted[i - fixed.size()],
                        changes)) > tolerance_) {
      ++result.conflicts;
      continue;
    }
    if (i >= fixed.size() && !changes.empty()) result.decisive.push_back(i - fixed.size());
    for (auto& [field, equation] : changes) result.basis[field] = std::move(equation);
  }
  return result;
}

FieldPhases::FieldPhases(const std::vector<PhaseEquation>& fixed, std::vector<PhaseEquation> wanted,
                         double tolerance)
    : tolerance_(tolerance) {
  Attempt best = attempt(fixed, wanted);
  // A wrong vertex that fixes a phase puts all others in conflict, until it is asked last.
  for (std::size_t next = 0; best.conflicts > 1 && next < best.decisive.size();) {
    std::vector<PhaseEquation> reordered = wanted;
    const auto moved = reordered.begin() + static_cast<std::ptrdiff_t>(best.decisive[next++]);
    std::rotate(moved, moved + 1, reordered.end());
    Attempt other = attempt(fixed, reordered);
    if (other.conflicts >= best.conflicts) continue;
    best = std::move(other);
    wanted = std::move(reordered);
    next = 0;
  }
  basis_ = std::move(best.basis);
}

double FieldPhases::leftover(const PhaseEquation& equation) const {
  Basis unused;
  const double turns = reduce(basis_, equation, unused);
  return std::abs(turns) > tolerance_ ? turns : 0;
}

}  // namespace helicheck
