#include "numeric/currents/external.h"

namespace helicheck {
namespace {

using RealVector = FourVector<Value>;

LegMomentum on_shell(const std::array<Value, 3>& p, const Value& size, const Value& size2,
                     const LegMass& mass) {
  LegMomentum k;
  k.mass = mass;
  k.size = size;
  k.p = {k.mass.size.is_zero() ? size : sqrt(size2 + mass.size * mass.size), p[0], p[1], p[2]};
  return k;
}

/// The eigenstate of sigma.p with the sign of `helicity`.
std::array<ComplexValue, 2> two_spinor(const LegMomentum& k, int helicity) {
  const ComplexValue lower(k.sin_half_theta * k.cos_phi, k.sin_half_theta * k.sin_phi);
  if (helicity > 0) return {k.cos_half_theta, lower};
  return {-conj(lower), k.cos_half_theta};
}

DiracSpinor u_spinor(const LegMomentum& k, int helicity) {
  // sqrt(E - |p|) would cancel.
  const Value large = sqrt(k.p[0] + k.size);
  const Value small = k.mass.with_sign / large;
  const auto chi = two_spinor(k, helicity);
  const Value& left = helicity > 0 ? small : large;
  const Value& right = helicity > 0 ? large : small;
  return {left * chi[0], left * chi[1], right * chi[0], right * chi[1]};
}

/// Two transverse unit vectors, then the longitudinal one.
std::array<RealVector, 3> triad(const LegMomentum& k) {
  const Value& cos_theta = k.direction[3];
  RealVector longitudinal = (k.p[0] * k.mass.inverse) * k.direction;
  longitudinal[0] = k.size * k.mass.inverse;
  return {RealVector(0, cos_theta * k.cos_phi, cos_theta * k.sin_phi, -k.sin_theta),
          RealVector(0, -k.sin_phi, k.cos_phi, 0), longitudinal};
}

/// The components of a real state: four of a vector, or sixteen of a tensor.
using RealState = std::vector<Value>;

struct Dyad {
  Value weight;
  RealVector a;
  RealVector b;
};

/// The sum of weight * (a b + b a).
RealState symmetric_tensor(const std::vector<Dyad>& dyads) {
  RealState tensor;
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu < 4; ++nu) {
      Sum sum;
      for (const auto& [weight, a, b] : dyads) {
        sum.add(weight * a[std::min(mu, nu)], b[std::max(mu, nu)])
            .add(weight * a[std::max(mu, nu)], b[std::min(mu, nu)]);
      }
      tensor.push_back(sum.take());
    }
  }
  return tensor;
}

/// The real states, with those that make up helicity +-h at the places of -h and +h.
std::vector<RealState> linear_vectors(const LegMomentum& k) {
  const auto [x, y, z] = triad(k);
  const auto state = [](const RealVector& v) {
    return RealState(v.components.begin(), v.components.end());
  };
  if (k.mass.size.is_zero()) return {state(x), state(y)};
  return {state(x), state(z), state(y)};
}

std::vector<RealState> linear_tensors(Recorder& recorder, const LegMomentum& k,
                                      bool without_gauge_terms) {
  auto [x, y, z] = triad(k);
  const Value over_root2 = recorder.real_constant(sqrt(Expr(fraction(1, 2))));
  const Value over_root6 = recorder.real_constant(sqrt(Expr(fraction(1, 6))));
  const RealState plus =
      symmetric_tensor({{over_root2.scaled(0.5), x, x}, {over_root2.scaled(-0.5), y, y}});
  const RealState cross = symmetric_tensor({{over_root2, x, y}});
  if (k.mass.size.is_zero()) return {plus, cross};

  std::vector<Dyad> scalar{{over_root6.scaled(-0.5), x, x}, {over_root6.scaled(-0.5), y, y}};
  if (without_gauge_terms) {
    // z - p/m is light-like and of order m/E. A gauge term of order 1 restores the zero trace.
    RealVector backward = -k.direction;
    backward[0] = 1;
    const Value reciprocal = 1 / (k.p[0] + k.size);
    z = -(k.mass.size * reciprocal) * backward;
    scalar.push_back({-over_root6 * reciprocal, k.p, backward});
  }
  scalar.push_back({over_root6, z, z});
  return {plus, symmetric_tensor({{over_root2, x, z}}), symmetric_tensor(scalar),
          symmetric_tensor({{over_root2, y, z}}), cross};
}

/// `im` is empty for a real state.
WaveComponents complex_state(const RealState& re, const RealState& im) {
  std::array<LorentzVector, 4> rows;
  for (int i = 0; i < std::ssize(re); ++i) rows[i / 4][i % 4] = {re[i], im.empty() ? 0 : im[i]};
  if (re.size() == 4) return rows[0];
  return TensorWave{rows};
}

/// Helicity +-h is (a +- i b)/sqrt(2), from the pair of linear states a and b.
std::vector<WaveComponents> boson_waves(Recorder& recorder, std::vector<RealState> linear,
                                        bool helicity, bool incoming) {
  const Value over_root2 = recorder.real_constant(sqrt(Expr(fraction(1, 2))));
  const auto multiple = [](const Value& factor, RealState state) {
    for (Value& component : state) component = factor * component;
    return state;
  };
  std::vector<WaveComponents> waves;
  for (std::size_t i = 0; i < linear.size(); ++i) {
    const std::size_t mirror = linear.size() - 1 - i;
    if (!helicity || i == mirror) {
      waves.push_back(complex_state(linear[i], {}));
      continue;
    }
    const int sign = (i > mirror) == incoming ? 1 : -1;
    waves.push_back(complex_state(multiple(over_root2, linear[std::min(i, mirror)]),
                                  multiple(over_root2.scaled(sign), linear[std::max(i, mirror)])));
  }
  return waves;
}

/// The spin-1 state in the phase convention of two_spinor(), which Clebsch-Gordan coefficients
/// need: -+ exp(+-i phi) (x +- i y)/sqrt(2), or z.
LorentzVector spherical_vector(Recorder& recorder, const LegMomentum& k, int helicity) {
  const auto [x, y, z] = triad(k);
  const Value weight = recorder.real_constant(sqrt(Expr(fraction(1, 2)))).scaled(-helicity);
  const ComplexValue phase(weight * k.cos_phi, weight * k.sin_phi.scaled(helicity));
  LorentzVector state;
  for (int mu = 0; mu < 4; ++mu)
    state[mu] = helicity == 0 ? z[mu] : times(phase, {x[mu], y[mu].scaled(helicity)});
  return state;
}

/// u^mu(h), as the sum over s of <1, h - s; 1/2, s | 3/2, h> epsilon^mu(h - s) u(s).
VectorSpinor u_vector_spinor(Recorder& recorder, const LegMomentum& k, int twice_helicity) {
  std::array<DiracSpinorSum, 4> sums;
  for (const int twice_spin : {-1, 1}) {
    const Rational probability = fraction(3 + twice_helicity * twice_spin, 6);
    if (probability == 0) continue;
    Value weight = probability == 1 ? 1 : recorder.real_constant(sqrt(Expr(probability)));
    // A negative mass multiplies u(+) by gamma5, but u(-) by -gamma5.
    if (twice_spin < 0 && probability != 1) weight = weight * k.mass.with_sign * k.mass.inverse;
    const LorentzVector epsilon = spherical_vector(recorder, k, (twice_helicity - twice_spin) / 2);
    const DiracSpinor u = u_spinor(k, twice_spin);
    for (int mu = 0; mu < 4; ++mu) sums[mu].add(epsilon[mu] * weight, u);
  }
  return {{sums[0].take(), sums[1].take(), sums[2].take(), sums[3].take()}};
}

}  // namespace

LegMass leg_mass(Recorder& recorder, const Expr& mass) {
  if (mass.is_zero()) return {};
  const Expr size = mass.is_number() ? Rational(abs(mass.number())) : Expr::call("abs", {mass});
  return {recorder.real_constant(mass), recorder.real_constant(size),
          recorder.real_constant(1 / size)};
}

LegMomentum leg_momentum(const std::array<Value, 3>& p, const LegMass& mass) {
  const Value transverse2 = Sum().add(p[0], p[0]).add(p[1], p[1]).take();
  const Value size2 = Sum().add(transverse2).add(p[2], p[2]).take();
  LegMomentum k = on_shell(p, sqrt(size2), size2, mass);
  const Value at_rest = k.mass.size.is_zero() ? 0 : indicates_zero(size2);
  const Value over_size = 1 / (k.size + at_rest);
  k.direction = {0, p[0] * over_size, p[1] * over_size, (p[2] + at_rest) * over_size};

  const Value transverse = sqrt(transverse2);
  const Value on_axis = indicates_zero(transverse2);
  const Value over_transverse = 1 / (transverse + on_axis);
  k.sin_theta = transverse * over_size;
  k.cos_phi = (p[0] + on_axis) * over_transverse;
  k.sin_phi = p[1] * over_transverse;

  // 1 - |cos(theta)| would cancel, so the smaller half angle comes from sin(theta).
  const Value forward = indicates_not_negative(p[2]);
  const Value backward = 1 - forward;
  const Value larger =
      sqrt(Sum().add(1).add(forward - backward, k.direction[3]).take().scaled(0.5));
  const Value smaller = k.sin_theta.scaled(0.5) / larger;
  k.cos_half_theta = Sum().add(forward, larger).add(backward, smaller).take();
  k.sin_half_theta = Sum().add(forward, smaller).add(backward, larger).take();
  return k;
}

LegMomentum beam_momentum(const Value& pz, int sign, const LegMass& mass) {
  LegMomentum k = on_shell({0, 0, pz}, pz.scaled(sign), pz * pz, mass);
  k.direction = {0, 0, 0, sign};
  k.cos_phi = 1;
  (sign > 0 ? k.cos_half_theta : k.sin_half_theta) = 1;
  return k;
}

std::vector<WaveComponents> external_waves(Recorder& recorder, const Particle& particle,
                                           bool incoming, const LegMomentum& momentum,
                                           SpinBasis basis) {
  std::vector<WaveComponents> waves;
  switch (particle.spin) {
    case Spin::scalar:
      waves.emplace_back(ComplexValue(1));
      break;
    case Spin::fermion:
      for (const int helicity : particle.helicities()) {
        const DiracSpinor u = u_spinor(momentum, helicity);
        waves.emplace_back(incoming ? u : charge_conjugate(u));
      }
      break;
    case Spin::vector:
      return boson_waves(recorder, linear_vectors(momentum), basis.helicity, incoming);
    case Spin::rarita_schwinger:
      for (const int helicity : particle.helicities()) {
        VectorSpinor u = u_vector_spinor(recorder, momentum, helicity);
        for (DiracSpinor& spinor : u.spinors) spinor = incoming ? spinor : charge_conjugate(spinor);
        waves.emplace_back(u);
      }
      break;
    case Spin::tensor:
      return boson_waves(recorder, linear_tensors(recorder, momentum, basis.without_gauge_terms),
                         basis.helicity, incoming);
  }
  return waves;
}

}  // namespace helicheck
