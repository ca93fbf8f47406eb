#include "numeric/currents/kernel.h"

#include <algorithm>

namespace helicheck {
namespace {

using Kind = KernelPlan::Operand::Kind;

Chirality opposite(Chirality chirality) {
  if (chirality == Chirality::both) return chirality;
  return chirality == Chirality::left ? Chirality::right : Chirality::left;
}

}  // namespace

Kernel::Kernel(Recorder& recorder, const Model& model, const Vertex& vertex, int own_leg,
               const std::vector<Term>& terms)
    : own_leg_(own_leg) {
  std::vector<Spin> spins;
  for (const int index : vertex.particles) {
    const Particle& particle = model.particles[index];
    if (particle.spin == Spin::fermion)
      (particle.is_antifermion() ? row_leg_ : column_leg_) = static_cast<int>(spins.size());
    spins.push_back(particle.spin);
  }
  std::vector<const LorentzStructure*> structures(terms.size());
  std::ranges::transform(terms, structures.begin(), &Term::structure);
  plan_ = plan_kernel(spins, own_leg, structures);
  for (std::size_t term = 0; term < terms.size(); ++term) {
    for (const Monomial& monomial : plan_.monomials[term]) {
      coefficients_.push_back(terms[term].coupling * recorder.number(monomial.coefficient));
    }
  }
}

std::vector<int> Kernel::bind(LineMomenta& momenta, const std::vector<LegSet>& legs) const {
  std::vector<int> operands(plan_.operands.size());
  for (std::size_t i = 0; i < operands.size(); ++i) {
    if (plan_.operands[i].kind != Kind::momentum) continue;
    std::vector<Rational> weights(momenta.legs());
    for (int external = 0; external < momenta.legs(); ++external) {
      const auto behind =
          std::ranges::find_if(legs, [&](LegSet set) { return (set >> external & 1) != 0; });
      weights[external] = plan_.operands[i].weights[behind - legs.begin()];
    }
    operands[i] = momenta.combination(std::move(weights));
  }
  return operands;
}

/// The chain applied to the fermion that is given, but for the `gammas_left` farthest from it.
int Kernel::fermion_wave(WaveStore& store, const Monomial& monomial,
                         const std::vector<int>& operands, std::span<const Wave* const> waves,
                         std::size_t gammas_left) const {
  const std::size_t count = monomial.gammas.size();
  const bool from_row = own_leg_ == column_leg_;
  const Chirality chirality =
      from_row && count % 2 == 1 ? opposite(*monomial.chain) : *monomial.chain;
  int spinor = store.projected(waves[from_row ? row_leg_ : column_leg_]->first_quad, chirality);
  for (std::size_t done = 0; done + gammas_left < count; ++done) {
    spinor = store.slashed(operands[monomial.gammas[from_row ? done : count - 1 - done]], spinor,
                           from_row ? SpinorSide::row : SpinorSide::column);
  }
  return spinor;
}

void Kernel::apply(WaveStore& store, std::vector<int>& operands, std::span<const Wave* const> waves,
                   std::span<const Target> targets) const {
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const KernelPlan::Operand& operand = plan_.operands[i];
    if (operand.kind == Kind::wave) operands[i] = waves[operand.number]->first_quad;
    if (operand.kind == Kind::axis) operands[i] = WaveStore::axis(operand.number);
    if (operand.kind == Kind::contracted)
      operands[i] = store.contracted(*waves[operand.number], operands[operand.inner]);
    if (operand.kind == Kind::current) {
      const auto chirality = static_cast<Chirality>(operand.number);
      operands[i] = store.current(waves[row_leg_]->first_quad,
                                  store.projected(waves[column_leg_]->first_quad, chirality));
    }
  }

  std::vector<ComplexValue> factors;
  auto coefficient = coefficients_.begin();
  for (const auto& structure : plan_.monomials) {
    for (const Monomial& monomial : structure) {
      factors.assign(1, *coefficient++);
      for (const int leg : monomial.scalars) factors.push_back(waves[leg]->scalar);
      for (const auto& [a, b] : monomial.dots)
        factors.push_back(store.dot(operands[a], operands[b]));
      for (const auto& [a, b, c, d] : monomial.epsilons) {
        factors.push_back(levi_civita(store[operands[a]], store[operands[b]], store[operands[c]],
                                      store[operands[d]]));
      }
      Source::Carrier carrier(Source::none, Source::none);
      if (own_leg_ == row_leg_ || own_leg_ == column_leg_) {
        carrier.first = fermion_wave(store, monomial, operands, waves, 1);
        if (!monomial.gammas.empty())
          carrier.second =
              operands[own_leg_ == row_leg_ ? monomial.gammas.front() : monomial.gammas.back()];
      } else if (monomial.chain) {
        factors.push_back(spinor_product(store[waves[row_leg_]->first_quad],
                                         store[fermion_wave(store, monomial, operands, waves, 0)]));
      }
      if (monomial.open.size() == 1) carrier.first = operands[monomial.open[0]];
      if (monomial.open.size() == 2)
        carrier = std::minmax(operands[monomial.open[0]], operands[monomial.open[1]]);
      if (std::ranges::any_of(factors, [](const ComplexValue& z) { return is_zero(z); })) continue;

      ComplexValue head = factors[0];
      for (std::size_t i = 1; i + 1 < factors.size(); ++i) head = times(factors[i], head);
      const ComplexValue last = factors.size() > 1 ? factors.back() : 1;
      for (const Target& target : targets)
        target.source->coefficient(carrier).add(times(head, target.weight), last);
    }
  }
}

}  // namespace helicheck
