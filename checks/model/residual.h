#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "checks/model/identities.h"
#include "checks/model/theory.h"

/// An identity as numbers that must vanish.
namespace helicheck::laws {

using Numbers = std::vector<Number>;
/// One list for each power of the energy that must cancel, from the lowest. An identity that is
/// not about growth has one list.
using Residuals = std::vector<Numbers>;

/// Real factors on couplings, which need no new set-up.
using TermFactors = std::function<Mp(TermId)>;

/// How one fixed, random projection of a list of residuals changes with the factor on each term.
using Slopes = std::map<TermId, Mp>;
/// The weight of an entry of the list in that projection, of which the real part is taken.
Number projection_weight(std::size_t entry);

/// How an identity is evaluated. It is chosen once, so that the residuals of slightly different
/// theories can be compared entry by entry.
struct Setup {
  /// In rising order.
  std::vector<TermId> terms;
  /// The energy is 317 GeV times two to this power.
  int octave = 0;
  /// Of the energy: the highest that is allowed, and the highest that a diagram has.
  int allowed_power = 0;
  int highest_power = 0;
  /// A Ward identity is taken with any number of operators of higher dimension.
  bool all_orders = false;
  std::uint64_t seed = 1;
  /// Of the law of a vertex: at how many random arguments it is taken.
  int draws = 1;

  Mp energy() const;
  bool uses(TermId id) const;
};

struct Residual {
  /// What is left of Setup::terms when the diagrams are known.
  std::vector<TermId> terms;
  /// How large the residuals would be if nothing cancelled.
  std::function<Mp()> size;
  std::function<Residuals(const TermFactors&)> evaluate;
  /// For each list of evaluate(). A width has none.
  std::function<std::vector<Slopes>()> slopes = {};
  /// Of growth: the highest power of the energy under scrambled(), given the size.
  std::function<int(const Mp&)> highest_power = {};
};

/// Unequal factors, under which nothing cancels.
Mp scrambled(TermId id);

/// The terms that the identity has in this theory.
std::vector<TermId> terms_of(const Theory& theory, const Identity& identity, bool all_orders);

/// Nothing if the identity says nothing here: it has no diagram, or its decay is closed.
std::optional<Setup> setup_of(const Theory& theory, const Identity& identity, std::uint64_t seed);

/// The arguments must outlive the result, which reads Setup::highest_power when it is evaluated.
/// Throws Unsupported.
Residual residual_of(const Theory& theory, const Identity& identity, const Setup& setup);

/// The same for a theory with vertices added. It widens `setup` by their terms, and by the powers
/// of the energy that they bring.
Residual residual_with_added_terms(const Theory& theory, const Identity& identity, Setup& setup);

/// Growth is measured this many decades above the masses. The allowed powers of the energy then
/// disturb the forbidden ones in that digit.
inline constexpr int growth_decades = 25;

}  // namespace helicheck::laws
