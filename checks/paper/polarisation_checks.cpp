#include "checks/compare.h"
#include "checks/paper/building_blocks.h"
#include "checks/paper/explicit_waves.h"

namespace helicheck::blocks {
namespace {

bool is_tensor(const Wave& wave) { return wave.size() == 16; }

/// The axis of the helicity: +z for a particle at rest.
ExplicitVector axis_of(const FourVector<Mp>& p) {
  const Mp length = sqrt(spatial_dot(p, p));
  if (length == 0) return {0, 0, 0, 1};
  return {0, p[1] / length, p[2] / length, p[3] / length};
}

/// The generator of rotations about n: i n x epsilon, in each index.
Wave rotated(const Wave& wave, const ExplicitVector& n) {
  Wave result(wave.size());
  for (int stride = 1; stride < std::ssize(wave); stride *= 4) {
    for (int entry = 0; entry < std::ssize(wave); ++entry) {
      const int i = entry / stride % 4;
      if (i == 0) continue;
      const int j = i % 3 + 1;
      const int k = j % 3 + 1;
      result[entry] += Number::i() * (n[j] * wave[entry + (k - i) * stride] -
                                      n[k] * wave[entry + (j - i) * stride]);
    }
  }
  return result;
}

/// Over all indices.
Number contracted(const Wave& a, const Wave& b) {
  if (!is_tensor(a)) return dot(vector_of(a), vector_of(b));
  Number sum;
  for (int mu = 0; mu < 4; ++mu)
    sum += metric(mu) * dot(vector_of(a, 4 * mu), vector_of(b, 4 * mu));
  return sum;
}

/// In the axial gauge of q = (p0, -p).
Wave massless_sum(const FourVector<Mp>& p) {
  const FourVector<Mp> q(p[0], -p[1], -p[2], -p[3]);
  Wave sum = vector_numerator(p, 0);
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu < 4; ++nu) sum[4 * mu + nu] += (p[mu] * q[nu] + p[nu] * q[mu]) / dot(p, q);
  }
  return sum;
}

/// A random one, those along the axes, and the one at rest.
std::vector<FourVector<Mp>> physical_momenta(const Mp& mass, Draws& draws) {
  const Mp energy = sqrt(1 + mass * mass);
  std::vector<FourVector<Mp>> momenta{
      draws.on_shell(mass), {energy, 0, 0, 1}, {energy, 0, 0, -1}, {energy, -1, 0, 0}};
  if (mass != 0) momenta.emplace_back(mass, 0, 0, 0);
  return momenta;
}

}  // namespace

Results check_fermion_states(const Line<Mp>& column, const Line<Mp>& row, const FourVector<Mp>& p,
                             const Mp& mass, bool is_antifermion, const Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  const Waves columns = waves.states(column, Side::column);
  const Waves rows = waves.states(row, Side::row);
  const int sign = is_antifermion ? -1 : 1;
  Comparison helicity;
  for (int state = 0; state < 2; ++state) {
    const ExplicitSpinor u = vector_of(columns[state]).components;
    const ExplicitSpinor spin = gamma5_times(slash_times(axis_of(p), slash_times({1, 0, 0, 0}, u)));
    helicity.add(wave_of(spin), scaled(sign * (2 * state - 1), columns[state]));
    helicity.add(rows[state], wave_of(dirac_adjoint(u)));
  }
  const std::string name = is_antifermion ? "antifermion" : "fermion";
  return {helicity.result(name + ": helicity", "the spin", "the label", draws.digits),
          compare_lists(name + ": sum", "the sum", outer_sum(columns, rows), "p-slash + m",
                        matrix_of(slash_plus(complexified(p), sign * mass)), draws.digits)};
}

CheckResult check_polarisation_sum(const std::string& name, const Line<Mp>& a, const Line<Mp>& b,
                                   bool conjugate_b, const FourVector<Mp>& p, const Mp& mass,
                                   const Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  const Waves first = waves.states(a);
  const Waves second = conjugate_b ? conjugated(waves.states(b)) : waves.states(b);
  const auto massive_sum = is_tensor(first[0]) ? tensor_numerator : vector_numerator;
  return compare_lists(name + ": sum", "the sum", outer_sum(first, second), "the tensor",
                       mass == 0 ? massless_sum(p) : massive_sum(p, 1 / (mass * mass)),
                       draws.digits);
}

Results check_boson_states(const std::string& name, const Line<Mp>& in, const Line<Mp>& out,
                           const FourVector<Mp>& p, const Mp& mass, const Draws& draws) {
  const ExplicitWaves waves(draws.basis.frame());
  const Waves states = waves.states(in);
  const Waves conjugates = waves.states(out);
  const int count = static_cast<int>(states.size());
  const int spin = is_tensor(states[0]) ? 2 : 1;
  Comparison helicity;
  Comparison products;
  for (int k = 0; k < count; ++k) {
    helicity.add(rotated(states[k], axis_of(p)),
                 scaled(2 * spin * k / (count - 1) - spin, states[k]));
    helicity.add(conjugates[k], conjugated(states)[k]);
    helicity.add(conjugates[k], states[count - 1 - k]);
    for (int start = 0; start < std::ssize(states[k]); start += 4) {
      products.add(dot(vector_of(states[k], start), complexified(p)), 0);
    }
    const int norm = spin == 2 ? 1 : -1;
    for (int l = 0; l < count; ++l) {
      products.add(contracted(states[k], conjugates[l]), k == l ? norm : 0);
    }
  }
  return {helicity.result(name + ": helicity", "the spin", "the label", draws.digits),
          products.result(name + ": transverse and orthonormal", "the product", "the norm",
                          draws.digits),
          check_polarisation_sum(name, in, out, false, p, mass, draws)};
}

Results check_polarisations(Draws& draws) {
  constexpr Direction in = Direction::incoming;
  constexpr Direction out = Direction::outgoing;
  Lines lines(draws.basis);
  Results results;
  const auto add = [&](const Results& more) {
    results.insert(results.end(), more.begin(), more.end());
  };
  for (const Mp& m : {Mp(0), draws.mass()}) {
    for (const FourVector<Mp>& p : physical_momenta(m, draws)) {
      add(check_fermion_states(lines.fermion(p, m, in), lines.fermion(p, m, out), p, m, false,
                               draws));
      add(check_fermion_states(lines.antifermion(p, m, out), lines.antifermion(p, m, in), p, m,
                               true, draws));
      add(check_boson_states(m == 0 ? "massless vector" : "massive vector", lines.vector(p, m, in),
                             lines.vector(p, m, out), p, m, draws));
      if (m == 0) {
        add(check_boson_states("spinor product", lines.spinor_product(p, in),
                               lines.spinor_product(p, out), p, m, draws));
        continue;
      }
      const Line<Mp> decay = lines.pseudo_decay(p, m);
      add({check_polarisation_sum("pseudo-decay", decay, decay, true, p, m, draws)});
      add(check_boson_states("spin 2", lines.tensor(p, m, in), lines.tensor(p, m, out), p, m,
                             draws));
    }
  }
  return worst_by_name(results);
}

}  // namespace helicheck::blocks
