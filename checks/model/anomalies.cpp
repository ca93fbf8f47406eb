#include "checks/model/anomalies.h"

#include <algorithm>
#include <complex>

namespace helicheck::laws {
namespace {

using Charge = std::complex<double>;
/// By the left-handed fermions that leave and that enter.
using Generator = std::map<std::pair<int, int>, Charge>;

/// For a coloured vector only the size is kept, as the factor of the generator of SU(3).
std::map<int, Generator> generators_of(const Theory& theory) {
  const Model& model = theory.model();
  std::map<int, Generator> generators;
  for (TermId id = 0; id < std::ssize(theory.table().terms()); ++id) {
    const std::vector<int>& legs = theory.vertex_of(id).particles;
    if (legs.size() != 3 || theory.term(id).order != Order::leading ||
        theory.term(id).is_gravitational || !theory.is_on(id))
      continue;
    const Number coupling = theory.coupling(id);
    for (const LorentzTerm& term : theory.source_of(id).lorentz) {
      if (term.chains.size() != 1 || term.chains[0].gammas.size() != 1 || !term.dots.empty() ||
          term.chains[0].gammas[0].kind != Slot::Kind::index)
        continue;
      const DiracChain& chain = term.chains[0];
      const int vector = legs[chain.gammas[0].number];
      const int row = legs[chain.row];
      const int column = legs[chain.column];
      // The rule of two identical fermions has each of their terms twice.
      const Charge charge = Charge(to_double(coupling.im), -to_double(coupling.re)) *
                            term.coefficient.get_d() * (row == column ? 0.5 : 1.0);
      if (chain.chirality != Chirality::right)
        generators[vector][{model.antiparticle(row), column}] += charge;
      if (chain.chirality != Chirality::left)
        generators[vector][{model.antiparticle(column), row}] -= charge;
    }
  }
  return generators;
}

/// The Dynkin index of a representation of SU(3), over that of the triplet.
double dynkin_index(int states) { return states == 3 ? 1 : states == 6 ? 5 : states == 8 ? 6 : 0; }

struct Trace {
  Charge sum = 0;
  double size = 0;

  void add(Charge term) {
    sum += term;
    size += std::abs(term);
  }
};

void add_triangles(Trace& trace, const Model& model, const Generator& a, const Generator& b,
                   const Generator& c) {
  for (const auto& [ij, x] : a) {
    for (auto jk = b.lower_bound({ij.second, 0}); jk != b.end() && jk->first.first == ij.second;
         ++jk) {
      if (const auto ki = c.find({jk->first.second, ij.first}); ki != c.end())
        trace.add(x * jk->second * ki->second *
                  static_cast<double>(model.particles[ij.first].colour_states()));
    }
  }
}

}  // namespace

std::vector<std::string> uncancelled_anomalies(const Theory& theory) {
  const Model& model = theory.model();
  std::map<int, Generator> generators = generators_of(theory);
  std::erase_if(generators,
                [&](const auto& entry) { return model.particles[entry.first].colour != 1; });
  const auto gluon = std::ranges::find_if(
      model.particles, [](const Particle& p) { return is_massless_vector(p) && p.colour == 8; });
  std::vector<std::string> anomalies;
  // Mixing matrices come with seven digits, or truncated.
  const auto note = [&](const Trace& trace, const Legs& legs) {
    if (std::abs(trace.sum) > 1e-3 * trace.size && legs <= conjugate(model, legs))
      anomalies.push_back(model.names_of(legs));
  };
  for (auto a = generators.begin(); a != generators.end(); ++a) {
    for (auto b = a; b != generators.end(); ++b) {
      for (auto c = b; c != generators.end(); ++c) {
        Trace trace;
        add_triangles(trace, model, a->second, b->second, c->second);
        add_triangles(trace, model, b->second, a->second, c->second);
        note(trace, {a->first, b->first, c->first});
      }
    }
    if (gluon == model.particles.end()) continue;
    Trace with_gluons;
    for (const auto& [ij, x] : a->second) {
      if (ij.first == ij.second)
        with_gluons.add(x * dynkin_index(model.particles[ij.first].colour_states()));
    }
    note(with_gluons, sorted({a->first, gluon->antiparticle, gluon->antiparticle}));
  }
  return anomalies;
}

}  // namespace helicheck::laws
