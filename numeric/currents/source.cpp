#include "numeric/currents/source.h"

#include <algorithm>
#include <span>

namespace helicheck {
namespace {

struct SourceTerm {
  Source::Carrier carrier;
  ComplexValue coefficient;
};

/// Sorted by their carriers.
using SourceTerms = std::span<const SourceTerm>;

/// Calls `use` with each run of terms that have the same `part` in their carriers.
template <class Part, class Use>
void for_each_run(SourceTerms terms, Part Source::Carrier::* part, const Use& use) {
  while (!terms.empty()) {
    const Part shared = terms.front().carrier.*part;
    const auto end = std::ranges::find_if(
        terms, [&](const SourceTerm& term) { return term.carrier.*part != shared; });
    use(shared, SourceTerms(terms.begin(), end));
    terms = SourceTerms(end, terms.end());
  }
}

LorentzVector vector_source(const WaveStore& store, SourceTerms terms,
                            StoredVector Source::Carrier::* vector) {
  LorentzVectorSum sum;
  for (const auto& [carrier, coefficient] : terms) sum.add(coefficient, store[carrier.*vector]);
  return sum.take();
}

DiracSpinor spinor_source(const WaveStore& store, SourceTerms terms) {
  DiracSpinorSum sum;
  for_each_run(terms, &Source::Carrier::psi, [&](StoredSpinor psi, SourceTerms run) {
    if (!run.front().carrier.b) {
      sum.add(run.front().coefficient, store[psi]);
      run = run.subspan(1);
    }
    if (!run.empty()) add_slashed(sum, vector_source(store, run, &Source::Carrier::b), store[psi]);
  });
  return sum.take();
}

VectorSpinor vector_spinor_source(const WaveStore& store, SourceTerms terms) {
  std::array<DiracSpinorSum, 4> sums;
  for_each_run(terms, &Source::Carrier::a, [&](StoredVector a, SourceTerms run) {
    const DiracSpinor psi = spinor_source(store, run);
    for (int mu = 0; mu < 4; ++mu) sums[mu].add(store[a][mu], psi);
  });
  return {{sums[0].take(), sums[1].take(), sums[2].take(), sums[3].take()}};
}

TensorSource tensor_source(const WaveStore& store, SourceTerms terms) {
  TensorSource source;
  std::array<LorentzVectorSum, 4> lower_triangle;
  for_each_run(terms, &Source::Carrier::a, [&](StoredVector stored, SourceTerms run) {
    if (!stored) {
      source.metric_part = run.front().coefficient;
      return;
    }
    const LorentzVector& a = store[stored];
    const LorentzVector b = vector_source(store, run, &Source::Carrier::b);
    for (int mu = 0; mu < 4; ++mu) {
      const ComplexValue half(a[mu].re.scaled(0.5), a[mu].im.scaled(0.5));
      for (int nu = 0; nu < 4; ++nu)
        lower_triangle[std::max(mu, nu)][std::min(mu, nu)].add(mu == nu ? a[mu] : half, b[nu]);
    }
  });
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu <= mu; ++nu)
      source.rows[mu][nu] = source.rows[nu][mu] = lower_triangle[mu][nu].take();
  }
  return source;
}

}  // namespace

WaveComponents Source::take(const WaveStore& store, Spin spin) {
  std::vector<SourceTerm> terms;
  terms.reserve(coefficients_.size());
  for (auto& [carrier, sum] : coefficients_) terms.push_back({carrier, sum.take()});
  coefficients_.clear();
  switch (spin) {
    case Spin::scalar:
      return terms.empty() ? ComplexValue(0) : terms.front().coefficient;
    case Spin::fermion:
      return spinor_source(store, terms);
    case Spin::vector:
      return vector_source(store, terms, &Carrier::a);
    case Spin::rarita_schwinger:
      return vector_spinor_source(store, terms);
    case Spin::tensor:
      break;
  }
  return tensor_source(store, terms);
}

}  // namespace helicheck
