#include "numeric/currents/source.h"

namespace helicheck {
namespace {

/// Adds (a b + b a)/2 to the lower triangle.
void add_dyad(std::array<QuadSum, 4>& rows, const Quad& a, const Quad& b) {
  for (int mu = 0; mu < 4; ++mu) {
    const ComplexValue half(a[mu].re.scaled(0.5), a[mu].im.scaled(0.5));
    for (int nu = 0; nu < 4; ++nu)
      rows[std::max(mu, nu)][std::min(mu, nu)].add(mu == nu ? a[mu] : half, b[nu]);
  }
}

}  // namespace

Components Source::take(const WaveStore& store, const Particle& particle) {
  Components result;
  std::array<QuadSum, 4> rows;
  QuadSum second;
  for (auto entry = coefficients_.begin(); entry != coefficients_.end();) {
    const auto [a, b] = entry->first;
    const ComplexValue coefficient = entry->second.take();
    ++entry;
    if (a == none) {
      result.scalar = coefficient;
    } else if (b == none) {
      add_multiple(rows[0], coefficient, store[a]);
    } else {
      add_multiple(second, coefficient, store[b]);
      if (entry != coefficients_.end() && entry->first.first == a) continue;
      if (particle.spin == Spin::tensor) {
        add_dyad(rows, store[a], helicheck::take(second));
      } else {
        add_slashed(rows[0], helicheck::take(second), store[a],
                    particle.is_antifermion() ? SpinorSide::row : SpinorSide::column);
      }
    }
  }
  coefficients_.clear();
  const int quads = particle.spin == Spin::tensor ? 4 : particle.spin == Spin::scalar ? 0 : 1;
  for (int mu = 0; mu < quads; ++mu) {
    result.quads.push_back(helicheck::take(rows[mu]));
    for (int nu = 0; nu < mu; ++nu) result.quads[nu][mu] = result.quads[mu][nu];
  }
  return result;
}

}  // namespace helicheck
