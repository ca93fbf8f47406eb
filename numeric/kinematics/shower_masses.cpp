#include "numeric/kinematics/shower_masses.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "numeric/kinematics/random_momenta.h"
#include "numeric/kinematics/shell_test.h"

namespace helicheck {
namespace {

/// A leg or a resonance, in the rest frame of its parent.
struct DecayProduct {
  LegSet legs;
  double mass;
  FourVector<double> momentum;
};

/// The factor on the three-momenta with which the energies add up to `total`. Their sum is convex
/// in it, so Newton's method cannot miss.
std::optional<double> momentum_scale(const std::vector<DecayProduct>& products, double total) {
  constexpr int most_steps = 100;
  double threshold = 0;
  for (const DecayProduct& product : products) threshold += product.mass;
  double scale = 1;
  for (int step = 0; step < most_steps && threshold < total; ++step) {
    double excess = -total;
    double slope = 0;
    for (const auto& [legs, mass, p] : products) {
      const double energy = std::sqrt(scale * scale * spatial_dot(p, p) + mass * mass);
      excess += energy;
      slope += scale * spatial_dot(p, p) / energy;
    }
    if (std::abs(excess) <= 2e-15 * total) return scale;
    scale -= excess / slope;
  }
  return std::nullopt;
}

class Reshuffling {
 public:
  Reshuffling(const Momenta<double>& given, std::span<const double> masses,
              std::span<const LegSet> resonances)
      : given_(given), masses_(masses), resonances_(resonances), result_(given) {}

  FourVector<double> sum_of(LegSet legs) const {
    FourVector<double> sum;
    for (; legs != 0; legs &= legs - 1) sum += given_[std::countr_zero(legs)];
    return sum;
  }

  double mass_of(LegSet legs) const {
    if (std::has_single_bit(legs)) return masses_[std::countr_zero(legs)];
    const FourVector<double> sum = sum_of(legs);
    return std::sqrt(dot(sum, sum));
  }

  /// Gives `legs` the momentum `total`, whose mass is `mass`.
  bool share_out(LegSet legs, const FourVector<double>& total, double mass) {
    if (std::has_single_bit(legs)) {
      result_[std::countr_zero(legs)] = total;
      return true;
    }
    const std::vector<DecayProduct> products = products_of(legs);
    const std::optional<double> scale = momentum_scale(products, mass);
    return scale && std::ranges::all_of(products, [&](const DecayProduct& product) {
             FourVector<double> p = *scale * product.momentum;
             p[0] = std::sqrt(spatial_dot(p, p) + product.mass * product.mass);
             return share_out(product.legs, boosted(p, total, mass), product.mass);
           });
  }

  const Momenta<double>& result() const { return result_; }

 private:
  std::vector<DecayProduct> products_of(LegSet legs) const {
    FourVector<double> backwards = -sum_of(legs);
    backwards[0] = -backwards[0];
    std::vector<DecayProduct> products;
    products.reserve(std::popcount(legs));
    for (LegSet rest = legs; rest != 0; rest &= ~products.back().legs) {
      // The largest resonance that holds the first leg.
      LegSet part = LegSet{1} << std::countr_zero(rest);
      for (const LegSet resonance : resonances_) {
        if (resonance != legs && (resonance & ~rest) == 0 && (resonance & part) == part &&
            mass_of(resonance) > 0) {
          part = resonance;
        }
      }
      products.push_back({part, mass_of(part), boosted(sum_of(part), backwards, mass_of(legs))});
    }
    return products;
  }

  const Momenta<double>& given_;
  std::span<const double> masses_;
  std::span<const LegSet> resonances_;
  Momenta<double> result_;
};

}  // namespace

bool is_shower_mass(double stated, double mass, double energy) {
  // For a massless particle some programs state the root of the rounding error of p^2.
  const double noise = std::max({1e-5 * mass * mass, 1e-14 * energy * energy, 1e-8});
  return std::abs(stated) <= largest_light_mass && std::abs(stated * stated - mass * mass) > noise;
}

std::optional<Momenta<double>> reshuffled(const Momenta<double>& momenta,
                                          std::span<const double> masses, int incoming,
                                          std::span<const LegSet> resonances) {
  Reshuffling reshuffling(momenta, masses, resonances);
  const LegSet beams = (LegSet{1} << incoming) - 1;
  const LegSet final = ((LegSet{1} << momenta.size()) - 1) & ~beams;
  // A side with one particle fixes the mass of the event.
  const double mass = reshuffling.mass_of(std::has_single_bit(final) ? final : beams);
  FourVector<double> total = reshuffling.sum_of(beams);
  total[0] = std::sqrt(spatial_dot(total, total) + mass * mass);
  if (!reshuffling.share_out(beams, total, mass) || !reshuffling.share_out(final, total, mass))
    return std::nullopt;
  return reshuffling.result();
}

}  // namespace helicheck
