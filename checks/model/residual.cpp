#include "checks/model/residual.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "checks/model/process_laws.h"
#include "checks/model/sub_model.h"
#include "checks/model/vertex_laws.h"

namespace helicheck::laws {
namespace {

/// A prime, so that the energy does not hit a resonance at a round mass.
constexpr int unit_of_energy = 317;

std::vector<TermId> terms_of_vertex(const Theory& theory, const Identity& identity) {
  std::set<Legs> rules{identity.legs};
  if (identity.law == Law::hermiticity) rules.insert(conjugate(theory.model(), identity.legs));
  std::vector<TermId> terms;
  for (const Legs& legs : rules) {
    std::ranges::copy_if(theory.table().terms_of(legs), std::back_inserter(terms),
                         [&](TermId id) { return theory.is_on(id); });
  }
  std::ranges::sort(terms);
  return terms;
}

std::vector<TermId> terms_with_goldstone_legs(const Theory& theory, const Identity& identity) {
  std::set<TermId> terms;
  for (const auto& legs :
       legs_with_goldstones(theory.model(), identity.process, identity.replaced)) {
    for (const TermId id : terms_in_diagrams(
             theory, legs, {.order = identity.order, .goldstones = true, .induced = false}))
      terms.insert(id);
  }
  return {terms.begin(), terms.end()};
}

bool is_open(const Theory& theory, const Process& decay) {
  const WorkingPrecision precision(theory.digits());
  Mp excess = theory.mass(decay.particles[0]);
  for (int leg = 1; leg < decay.legs(); ++leg) excess -= theory.mass(decay.particles[leg]);
  return excess > theory.mass(decay.particles[0]) * 1e-10;
}

/// The two gauges differ only by the propagator of a vector that has a Goldstone boson.
bool has_gauge_dependent_line(const Theory& theory, const Identity& identity, const Setup& setup) {
  return std::ranges::any_of(setup.terms, [&](TermId id) {
    Legs internal;
    std::ranges::set_difference(sorted(theory.vertex_of(id).particles), identity.legs,
                                std::back_inserter(internal));
    return count_legs(theory.model(), internal, [](const Particle& p) {
             return p.goldstone.has_value() || p.is_goldstone;
           }) > 0;
  });
}

/// Above the thresholds, and for growth also above every internal line.
int octave_of(const Theory& theory, const Identity& identity, const Setup& setup) {
  Mp scale = 0;
  for (const int leg : identity.legs) scale += theory.mass(leg);
  std::set<int> lines;
  for (const TermId id : setup.terms)
    lines.insert(theory.vertex_of(id).particles.begin(), theory.vertex_of(id).particles.end());
  for (const int line : identity.law >= Law::growth ? lines : std::set<int>())
    scale = std::max(scale, theory.mass(line));
  if (scale == 0) return 0;
  return static_cast<int>(std::ceil(decimal_exponent(2 * scale / unit_of_energy) / std::log10(2)));
}

}  // namespace

Mp Setup::energy() const { return pow(Mp(2), octave) * unit_of_energy; }

bool Setup::uses(TermId id) const { return std::ranges::binary_search(terms, id); }

Mp scrambled(TermId id) { return Random(id).between(0.5, 1.5); }

Number projection_weight(std::size_t entry) {
  Random random(entry);
  const double real = random.between(-1, 1);
  return {real, random.between(-1, 1)};
}

std::vector<TermId> terms_of(const Theory& theory, const Identity& identity, bool all_orders) {
  switch (identity.law) {
    case Law::hermiticity:
    case Law::exchange_symmetry:
    case Law::symmetric_indices:
    case Law::stated_width:
      return terms_of_vertex(theory, identity);
    case Law::ward:
    case Law::spin_two:
      return terms_in_diagrams(
          theory, identity.legs,
          {.order = all_orders ? Order::higher : identity.order,
           .gravity = count_legs(theory.model(), identity.legs, is_gravitational) > 0});
    case Law::goldstone:
    case Law::gauge_equality:
      return terms_with_goldstone_legs(theory, identity);
    case Law::growth:
    case Law::unitarity:
      break;
  }
  return terms_in_diagrams(theory, identity.legs,
                           {.order = identity.order,
                            .gravity = identity.law == Law::unitarity,
                            .induced = identity.law == Law::unitarity});
}

std::optional<Setup> setup_of(const Theory& theory, const Identity& identity, std::uint64_t seed) {
  if (identity.process.incoming == 1 && !is_open(theory, identity.process)) return std::nullopt;
  Setup setup{.terms = terms_of(theory, identity, false), .seed = seed};
  if (setup.terms.empty() && identity.law != Law::stated_width) return std::nullopt;
  if (identity.is_of_vertex()) return setup;
  int dimension = 4;
  for (const TermId id : setup.terms)
    dimension = std::max(dimension, theory.term(id).operator_dimension);
  if (identity.may_fail_on_purpose() && identity.order == Order::linear && dimension == 4)
    return std::nullopt;
  if (identity.law == Law::gauge_equality && !has_gauge_dependent_line(theory, identity, setup))
    return std::nullopt;
  setup.octave = octave_of(theory, identity, setup);
  setup.allowed_power = (identity.law == Law::growth ? dimension : 4) - identity.process.legs();
  return setup;
}

Residual residual_of(const Theory& theory, const Identity& identity, const Setup& setup) {
  switch (identity.law) {
    case Law::hermiticity:
    case Law::exchange_symmetry:
    case Law::symmetric_indices:
      return vertex_residual(theory, identity, setup);
    case Law::ward:
    case Law::spin_two:
      return ward_residual(theory, identity, setup);
    case Law::stated_width:
      return width_residual(theory, identity, setup);
    case Law::goldstone:
      return goldstone_residual(theory, identity, setup);
    case Law::gauge_equality:
      return gauge_residual(theory, identity, setup);
    case Law::growth:
    case Law::unitarity:
      break;
  }
  return growth_residual(theory, identity, setup);
}

Residual residual_with_added_terms(const Theory& theory, const Identity& identity, Setup& setup) {
  if (!identity.is_of_vertex()) setup.terms = terms_of(theory, identity, setup.all_orders);
  Residual residual = residual_of(theory, identity, setup);
  if (residual.highest_power)
    setup.highest_power = std::max(setup.highest_power, residual.highest_power(residual.size()));
  return residual;
}

}  // namespace helicheck::laws
