#include "numeric/currents/waves.h"

#include <algorithm>

namespace helicheck {
namespace {

std::uint64_t memo_key(int a, int b) { return static_cast<std::uint64_t>(a) << 32 | b; }

template <class T, class Compute>
T remembered(std::unordered_map<std::uint64_t, T>& memo, int a, int b, const Compute& compute) {
  const auto [entry, is_new] = memo.try_emplace(memo_key(a, b));
  if (is_new) entry->second = compute();
  return entry->second;
}

struct AllZero {
  bool operator()(const ComplexValue& z) const { return is_zero(z); }
  bool operator()(const DiracSpinor& psi) const { return std::ranges::all_of(psi, *this); }
  bool operator()(const LorentzVector& a) const { return std::ranges::all_of(a.components, *this); }
  bool operator()(const VectorSpinor& psi) const { return std::ranges::all_of(psi.spinors, *this); }
  bool operator()(const TensorWave& h) const { return std::ranges::all_of(h.rows, *this); }
  bool operator()(const TensorSource& t) const {
    return is_zero(t.metric_part) && std::ranges::all_of(t.rows, *this);
  }
};

/// The contraction of a wave of each spin with its source.
struct WaveContraction {
  const WaveStore& store;
  const StoredWave& source;
  ComplexSum& sum;
  const ComplexValue& factor;

  template <class T>
  const T& source_as() const {
    return store[std::get<Stored<T>>(source)];
  }
  void add(const ComplexValue& of_wave, const ComplexValue& of_source, int weight) const {
    sum.add(times(of_wave, times(factor, weight)), of_source);
  }
  void add(const DiracSpinor& psi, const DiracSpinor& chi, int weight) const {
    const auto row = as_row(psi);
    for (int i = 0; i < 4; ++i) add(row[i], chi[i], weight);
  }

  void operator()(VanishingWave) const {}
  void operator()(Stored<ComplexValue> phi) const { add(store[phi], source_as<ComplexValue>(), 1); }
  void operator()(StoredSpinor psi) const { add(store[psi], source_as<DiracSpinor>(), 1); }
  void operator()(StoredVector a) const {
    const LorentzVector& j = source_as<LorentzVector>();
    for (int mu = 0; mu < 4; ++mu) add(store[a][mu], j[mu], metric(mu));
  }
  void operator()(Stored<VectorSpinor> psi) const {
    const VectorSpinor& chi = source_as<VectorSpinor>();
    for (int mu = 0; mu < 4; ++mu) add(store[psi].spinors[mu], chi.spinors[mu], metric(mu));
  }
  void operator()(Stored<TensorWave> stored) const {
    const TensorWave& h = store[stored];
    const TensorSource& t = source_as<TensorSource>();
    add(h.trace, t.metric_part, 1);
    for (int mu = 0; mu < 4; ++mu) {
      for (int nu = 0; nu <= mu; ++nu)
        add(h.rows[mu][nu], t.rows[mu][nu], (mu == nu ? 1 : 2) * metric(mu) * metric(nu));
    }
  }
  void operator()(Stored<TensorSource>) const { throw std::logic_error("two sources meet"); }
};

}  // namespace

ComplexValue trace_of(const std::array<LorentzVector, 4>& rows) {
  ComplexSum sum;
  for (int mu = 0; mu < 4; ++mu) sum.add(rows[mu][mu], metric(mu));
  return sum.take();
}

TensorWave written_out(const TensorSource& source) {
  TensorWave wave{source.rows};
  for (int mu = 0; mu < 4; ++mu) {
    wave.rows[mu][mu] =
        ComplexSum().add(source.rows[mu][mu]).add(source.metric_part, metric(mu)).take();
  }
  wave.trace = trace_of(wave.rows);
  return wave;
}

DiracSpinor contracted(const VectorSpinor& psi, const LorentzVector& a) {
  DiracSpinorSum sum;
  for (int mu = 0; mu < 4; ++mu) sum.add(times(a[mu], metric(mu)), psi.spinors[mu]);
  return sum.take();
}

WaveStore::WaveStore() {
  for (int mu = 0; mu < 4; ++mu) {
    LorentzVector unit;
    unit[mu] = 1;
    add(unit);
  }
}

StoredWave WaveStore::add_wave(const WaveComponents& components) {
  if (std::visit(AllZero(), components)) return VanishingWave();
  return std::visit([this](const auto& value) { return StoredWave(add(value)); }, components);
}

void WaveStore::declare_orthogonal(StoredVector a, StoredVector b) {
  dots_[memo_key(std::min(a, b).position, std::max(a, b).position)] = 0;
}

ComplexValue WaveStore::dot(StoredVector a, StoredVector b) {
  const auto [low, high] = std::minmax(a.position, b.position);
  return remembered(dots_, low, high, [&] { return minkowski_product((*this)[a], (*this)[b]); });
}

StoredVector WaveStore::contracted(Stored<TensorWave> h, StoredVector a) {
  return remembered(contracted_tensors_, h.position, a.position, [&] {
    LorentzVector result;
    for (int mu = 0; mu < 4; ++mu) result[mu] = minkowski_product((*this)[h].rows[mu], (*this)[a]);
    return add(result);
  });
}

StoredSpinor WaveStore::contracted(Stored<VectorSpinor> psi, StoredVector a) {
  return remembered(contracted_vector_spinors_, psi.position, a.position,
                    [&] { return add(helicheck::contracted((*this)[psi], (*this)[a])); });
}

StoredSpinor WaveStore::projected(StoredSpinor psi, Chirality chirality) {
  if (chirality == Chirality::both) return psi;
  return remembered(projections_, psi.position, static_cast<int>(chirality),
                    [&] { return add(helicheck::projected((*this)[psi], chirality)); });
}

StoredSpinor WaveStore::slashed(StoredVector a, StoredSpinor psi) {
  return remembered(slashes_, a.position, psi.position, [&] {
    DiracSpinorSum sum;
    add_slashed(sum, (*this)[a], (*this)[psi]);
    return add(sum.take());
  });
}

StoredVector WaveStore::vector_current(StoredSpinor left, StoredSpinor right) {
  return remembered(vector_currents_, left.position, right.position,
                    [&] { return add(helicheck::vector_current((*this)[left], (*this)[right])); });
}

void WaveStore::add_contraction(ComplexSum& sum, const ComplexValue& factor, const StoredWave& wave,
                                const StoredWave& source) const {
  if (!vanishes(source)) std::visit(WaveContraction{*this, source, sum, factor}, wave);
}

}  // namespace helicheck
