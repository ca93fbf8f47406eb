#include "analysis/precision/soft_approximation.h"

#include <fmt/core.h>

#include "base/error.h"
#include "model/values.h"
#include "numeric/currents/colour_correlation.h"
#include "numeric/currents/currents.h"

namespace helicheck {
namespace {

constexpr int photon_pdg = 22;
constexpr int gluon_pdg = 21;

/// By its name in a built-in model, or the name that UFO models give it.
Mp coupling_named(const Model& model, const char* own, const char* usual) {
  const char* name = model.built_in ? own : usual;
  if (model.parameters.find(name) == nullptr)
    throw Unsupported(fmt::format("the model has no parameter {} to take the coupling from", name));
  return Values(model.parameters).named(name);
}

template <class Term>
Mp sum_over_pairs(int legs, const Term& term) {
  Mp sum = 0;
  for (int i = 0; i < legs; ++i) {
    for (int j = 0; j < legs; ++j) sum += term(i, j);
  }
  return sum;
}

Process without_leg(const Model& model, Process process, int leg) {
  if (selects_lines(process) || has_polarised_leg(process) || process.selection != Selection()) {
    throw Unsupported(
        "the soft theorem is for the sum over all diagrams and helicities, and the process selects "
        "among them");
  }
  if (kaluza_klein_leg(model, process) == leg) process = without_kaluza_klein_lines(model, process);
  for (const auto& [order, bound] : process.max_orders) {
    // The model's own bound on a new coupling holds for the hard process too.
    const auto declared = model.expansion_orders.find(order);
    if (declared != model.expansion_orders.end() && declared->second == bound && order != "QED" &&
        order != "QCD") {
      continue;
    }
    throw Unsupported(
        "a bound on the coupling orders leaves open which hard process belongs to this one");
  }
  process.particles.erase(process.particles.begin() + leg);
  return process;
}

Mp approximation(const Limit& limit, const Limit::Step& step) {
  const Model& model = step.model;
  const Particle& soft = model.particles[limit.process().particles[limit.soft_leg()]];
  if (soft.pdg != photon_pdg && soft.pdg != gluon_pdg && soft.spin != Spin::tensor)
    throw Unsupported(soft.name + " has no soft theorem");
  const Process hard = without_leg(model, limit.process(), limit.soft_leg());
  const Momenta<Mp> p = limit.hard_momenta();
  const FourVector<Mp> k = step.point.momenta()[limit.soft_leg()];
  const Mp average = to_mp(averaging_factor(model, limit.process()));
  const auto dipole = [&](int i, int j) {
    return -dot(p[i], p[j]) / (dot(p[i], k) * dot(p[j], k));
  };
  if (soft.pdg == gluon_pdg) {
    const auto correlations = colour_correlations(model, hard, p);
    return average * pow(coupling_named(model, "gs", "G"), 2) *
           sum_over_pairs(hard.legs(),
                          [&](int i, int j) { return dipole(i, j) * correlations[i][j]; });
  }
  const Mp born = average * make_currents(model, hard)->me2(p, Arithmetic::multiple) /
                  to_mp(averaging_factor(model, hard));
  if (soft.pdg == photon_pdg) {
    const auto charge = [&](int leg) {
      return to_mp(model.particles[crossed_particle(model, hard, leg)].charge);
    };
    return born * pow(coupling_named(model, "e", "ee"), 2) *
           sum_over_pairs(hard.legs(),
                          [&](int i, int j) { return dipole(i, j) * charge(i) * charge(j); });
  }
  // The source sum_i +-p_i p_i/(p_i.k) is conserved, so B needs no k k terms.
  return born * pow(coupling_named(model, "kappa", "kappa") / 2, 2) *
         sum_over_pairs(hard.legs(), [&](int i, int j) {
           const Mp contraction = pow(dot(p[i], p[j]), 2) -
                                  dot(p[i], p[i]) * dot(p[j], p[j]) / (soft.massless() ? 2 : 3);
           return (hard.is_incoming(i) == hard.is_incoming(j) ? 1 : -1) * contraction /
                  (dot(p[i], k) * dot(p[j], k));
         });
}

}  // namespace

Mp soft_approximation(const Limit& limit, const Limit::Step& step) {
  try {
    Mp value = approximation(limit, step);
    if (value == 0) throw Unsupported("no leg has a charge, so the soft theorem predicts nothing");
    return value;
  } catch (const NoDiagram&) {
    throw Unsupported("the process without the soft leg has no diagram");
  }
}

}  // namespace helicheck
