#include "numeric/currents/kernel.h"

#include <algorithm>

#include "numeric/currents/form_factor.h"

namespace helicheck {
namespace {

/// The parts of a plan, for one choice of the waves at the legs.
class WavesAtVertex {
 public:
  using Monomial = KernelPlan::Monomial;

  /// Fills in the operands that come from the waves.
  WavesAtVertex(WaveStore& store, const KernelPlan& plan, std::vector<StoredVector>& operands,
                std::span<const StoredWave> waves)
      : store_(store), operands_(operands), waves_(waves) {
    for (std::size_t i = 0; i < operands.size(); ++i) {
      std::visit([&](const auto& recipe) { make(recipe, operands[i]); }, plan.operands[i]);
    }
  }

  /// Appends the factors that have no open index.
  void add_factors(const Monomial& monomial, int open_leg, std::vector<ComplexValue>& factors) {
    for (const int leg : monomial.scalar_legs) factors.push_back(store_[wave<ComplexValue>(leg)]);
    for (const int leg : monomial.traced_legs)
      factors.push_back(store_[wave<TensorWave>(leg)].trace);
    for (const auto& [a, b] : monomial.dots) factors.push_back(store_.dot(vector(a), vector(b)));
    for (const auto& [a, b, c, d] : monomial.epsilons) {
      factors.push_back(
          levi_civita(store_[vector(a)], store_[vector(b)], store_[vector(c)], store_[vector(d)]));
    }
    for (const Monomial::Chain& chain : monomial.chains) {
      if (chain.row.leg == open_leg) continue;
      factors.push_back(spinor_product(store_[spinor(chain.row)], store_[acting(chain, 0)]));
    }
  }

  Source::Carrier carrier(const Monomial& monomial, int open_leg) {
    Source::Carrier result;
    if (!monomial.open.empty()) result.a = vector(monomial.open[0]);
    if (monomial.open.size() == 2) {
      result.b = vector(monomial.open[1]);
      if (result.b < result.a) std::swap(result.a, result.b);
    }
    if (monomial.chains.empty() || monomial.chains[0].row.leg != open_leg) return result;
    // The source applies the last gamma matrix, to all terms at once.
    const Monomial::Chain& chain = monomial.chains[0];
    result.psi = acting(chain, 1);
    if (!chain.gammas.empty()) result.b = vector(chain.gammas[0]);
    return result;
  }

 private:
  template <class T>
  Stored<T> wave(int leg) const {
    return std::get<Stored<T>>(waves_[leg]);
  }
  StoredVector vector(Operand operand) const { return operands_[operand.position]; }

  StoredSpinor spinor(const SpinorOfLeg& of) {
    if (!of.along) return wave<DiracSpinor>(of.leg);
    return store_.contracted(wave<VectorSpinor>(of.leg), vector(*of.along));
  }

  /// The matrices of a chain, from the one at `first` on, times its column.
  StoredSpinor acting(const Monomial::Chain& chain, std::size_t first) {
    StoredSpinor psi = store_.projected(spinor(chain.column), chain.chirality);
    for (std::size_t i = chain.gammas.size(); i > first; --i)
      psi = store_.slashed(vector(chain.gammas[i - 1]), psi);
    return psi;
  }

  static void make(const KernelPlan::MomentumSum&, StoredVector&) {}  // Kernel::bind() has done it.
  static void make(const KernelPlan::Axis& axis, StoredVector& result) {
    result = WaveStore::axis(axis.mu);
  }
  void make(const KernelPlan::Polarisation& polarisation, StoredVector& result) const {
    result = wave<LorentzVector>(polarisation.leg);
  }
  void make(const KernelPlan::ContractedTensor& tensor, StoredVector& result) {
    result = store_.contracted(wave<TensorWave>(tensor.leg), vector(tensor.a));
  }
  void make(const KernelPlan::FermionCurrent& current, StoredVector& result) {
    result = store_.vector_current(spinor({current.row}),
                                   store_.projected(spinor({current.column}), current.chirality));
  }

  WaveStore& store_;
  const std::vector<StoredVector>& operands_;
  std::span<const StoredWave> waves_;
};

}  // namespace

Kernel::Kernel(Recorder& recorder, const std::vector<Spin>& spins, int open_leg,
               std::vector<Term> terms)
    : terms_(std::move(terms)), open_leg_(open_leg) {
  std::vector<const LorentzStructure*> structures(terms_.size());
  std::ranges::transform(terms_, structures.begin(), &Term::structure);
  plan_ = plan_kernel(spins, open_leg, structures);
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    for (const KernelPlan::Monomial& monomial : plan_.monomials[term])
      coefficients_.push_back(terms_[term].coupling * recorder.number(monomial.coefficient));
  }
}

Kernel::Binding Kernel::bind(LineMomenta& momenta, const std::vector<LegSet>& behind) const {
  Binding binding{std::vector<StoredVector>(plan_.operands.size()), {}};
  for (std::size_t i = 0; i < plan_.operands.size(); ++i) {
    const auto* sum = std::get_if<KernelPlan::MomentumSum>(&plan_.operands[i]);
    if (sum == nullptr) continue;
    std::vector<Rational> weights(momenta.legs());
    for (int external = 0; external < momenta.legs(); ++external) {
      const auto leg =
          std::ranges::find_if(behind, [&](LegSet set) { return (set >> external & 1) != 0; });
      weights[external] = sum->weights[leg - behind.begin()];
    }
    binding.operands[i] = momenta.combination(std::move(weights));
  }
  for (const Term& term : terms_)
    binding.form_factors.push_back(record_form_factor(term.form_factor, momenta, behind));
  return binding;
}

void Kernel::apply(WaveStore& store, Binding& binding, std::span<const StoredWave> waves,
                   std::span<const Target> targets) const {
  WavesAtVertex at_vertex(store, plan_, binding.operands, waves);
  std::vector<ComplexValue> factors;
  auto coefficient = coefficients_.begin();
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    for (const KernelPlan::Monomial& monomial : plan_.monomials[term]) {
      factors.assign(1, times(*coefficient++, binding.form_factors[term]));
      at_vertex.add_factors(monomial, open_leg_, factors);
      if (std::ranges::any_of(factors, [](const ComplexValue& z) { return is_zero(z); })) continue;
      const Source::Carrier carrier = at_vertex.carrier(monomial, open_leg_);

      // The last product is left to the sum of the source, where it needs no step of its own.
      ComplexValue head = factors[0];
      for (std::size_t i = 1; i + 1 < factors.size(); ++i) head = times(factors[i], head);
      const ComplexValue last = factors.size() > 1 ? factors.back() : 1;
      for (const Target& target : targets)
        target.source->coefficient(carrier).add(times(head, target.weight), last);
    }
  }
}

}  // namespace helicheck
