#include "numeric/currents/waves.h"

#include <algorithm>

namespace helicheck {
namespace {

std::uint64_t key_of(int a, int b) { return static_cast<std::uint64_t>(a) << 30 | b; }

}  // namespace

WaveStore::WaveStore() : quads_(4) {
  for (int mu = 0; mu < 4; ++mu) quads_[axis(mu)][mu] = 1;
}

int WaveStore::add(const Quad& quad) {
  quads_.push_back(quad);
  return static_cast<int>(quads_.size()) - 1;
}

Wave WaveStore::add(const Components& components) {
  if (is_zero(components.scalar) &&
      std::ranges::all_of(components.quads, [](const Quad& quad) { return is_zero(quad); })) {
    return {};
  }
  const Wave wave{components.scalar, static_cast<int>(quads_.size()), false};
  for (const Quad& quad : components.quads) add(quad);
  return wave;
}

void WaveStore::declare_orthogonal(int a, int b) {
  dots_[key_of(std::min(a, b), std::max(a, b))] = 0;
}

ComplexValue WaveStore::dot(int a, int b) {
  const auto [entry, is_new] = dots_.try_emplace(key_of(std::min(a, b), std::max(a, b)));
  if (is_new) entry->second = minkowski_product(quads_[a], quads_[b]);
  return entry->second;
}

template <class Compute>
int WaveStore::derived(Derivation how, int a, int b, const Compute& compute) {
  const auto [entry, is_new] = derived_.try_emplace(key_of(a, b) << 2 | static_cast<int>(how));
  if (is_new) entry->second = add(compute());
  return entry->second;
}

int WaveStore::contracted(const Wave& tensor, int a) {
  return derived(Derivation::contracted, tensor.first_quad, a, [&] {
    Quad result;
    for (int mu = 0; mu < 4; ++mu)
      result[mu] = minkowski_product(quads_[tensor.first_quad + mu], quads_[a]);
    return result;
  });
}

int WaveStore::projected(int spinor, Chirality chirality) {
  if (chirality == Chirality::both) return spinor;
  return derived(Derivation::projected, spinor, static_cast<int>(chirality),
                 [&] { return helicheck::projected(quads_[spinor], chirality); });
}

int WaveStore::slashed(int a, int spinor, SpinorSide side) {
  return derived(Derivation::slashed, a, spinor, [&] {
    QuadSum sum;
    add_slashed(sum, quads_[a], quads_[spinor], side);
    return take(sum);
  });
}

int WaveStore::current(int row, int column) {
  return derived(Derivation::current, row, column,
                 [&] { return vector_current(quads_[row], quads_[column]); });
}

void WaveStore::add_closure(ComplexSum& sum, const ComplexValue& factor, Spin spin,
                            const Wave& wave, const Wave& amputated) const {
  const auto add_entry = [&](int row, int column, int weight) {
    sum.add(times(quads_[wave.first_quad + row][column], times(factor, weight)),
            quads_[amputated.first_quad + row][column]);
  };
  if (spin == Spin::scalar || spin == Spin::tensor)
    sum.add(times(wave.scalar, factor), amputated.scalar);
  for (int mu = 0; mu < 4; ++mu) {
    if (spin == Spin::fermion) add_entry(0, mu, 1);
    if (spin == Spin::vector) add_entry(0, mu, metric(mu));
    if (spin != Spin::tensor) continue;
    for (int nu = 0; nu <= mu; ++nu)
      add_entry(mu, nu, (mu == nu ? 1 : 2) * metric(mu) * metric(nu));
  }
}

}  // namespace helicheck
