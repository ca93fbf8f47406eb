#include "checks/process/completeness.h"

#include "checks/compare.h"
#include "checks/paper/explicit_waves.h"

namespace helicheck {
namespace {

Momenta<Mp> trial_momenta(const Mp& mass, Random& random) {
  Momenta<Mp> momenta{{0, 0, 0, 70}, {0, 0, 0, -70}, {0, -70, 0, 0}};
  if (mass != 0) momenta.emplace_back();
  for (int i = 0; i < 4; ++i)
    momenta.emplace_back(0, random.between(-99, 99), random.between(-99, 99),
                         random.between(-99, 99));
  for (FourVector<Mp>& p : momenta) p[0] = sqrt(spatial_dot(p, p) + mass * mass);
  return momenta;
}

/// -g + p p/m^2, or without a mass the axial sum with q = (E, -p). [Gleisberg:2003] section 2.3
blocks::Wave vector_sum(const FourVector<Mp>& p, const Mp& mass) {
  const FourVector<Mp> q = mass != 0 ? p : FourVector<Mp>(p[0], -p[1], -p[2], -p[3]);
  const Mp scale = mass != 0 ? 2 * mass * mass : dot(p, q);
  blocks::Wave matrix;
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu < 4; ++nu)
      matrix.emplace_back((p[mu] * q[nu] + q[mu] * p[nu]) / scale - (mu == nu ? metric(mu) : 0));
  }
  return matrix;
}

/// (p-slash + m) (V^{mu nu} + G^mu G^nu/n), where V is the sum over the n states of a vector, and
/// G^mu = V^{mu rho} gamma_rho. The second term takes out the part of spin 1/2.
blocks::Wave vector_spinor_sum(const blocks::DiracOperator& spinor_sum, const blocks::Wave& vector,
                               int states) {
  blocks::Wave matrix(256);
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu < 4; ++nu) {
      const blocks::Wave block = blocks::matrix_of([&](const ExplicitSpinor& column) {
        ExplicitSpinor image = slash_times(blocks::vector_of(vector, 4 * mu),
                                           slash_times(blocks::vector_of(vector, 4 * nu), column));
        for (int i = 0; i < 4; ++i) image[i] = image[i] / states + vector[4 * mu + nu] * column[i];
        return spinor_sum(image);
      });
      for (int i = 0; i < 16; ++i) matrix[16 * (4 * mu + i / 4) + 4 * nu + i % 4] = block[i];
    }
  }
  return matrix;
}

blocks::Wave closed_form(const Particle& particle, const FourVector<Mp>& p) {
  const Mp mass = to_mp(particle.mass.number());
  const int vector_states = mass != 0 ? 3 : 2;
  const blocks::DiracOperator spinor_sum =
      blocks::slash_plus(complexified(p), particle.is_antifermion() ? -mass : mass);
  switch (particle.spin) {
    case Spin::scalar:
      return {1};
    case Spin::fermion:
      return blocks::matrix_of(spinor_sum);
    case Spin::vector:
      return vector_sum(p, mass);
    case Spin::rarita_schwinger:
      return vector_spinor_sum(spinor_sum, vector_sum(p, mass), vector_states);
    case Spin::tensor:
      break;
  }
  return blocks::traceless_square(vector_sum(p, mass), vector_states);
}

CheckResult check_particle(const Particle& particle, const std::string& name,
                           const CheckOptions& options, const WaveFunctionSource& waves) {
  const Mp mass = to_mp(particle.mass.number());
  const bool anti = particle.is_antifermion();
  Random random(options.seed);
  std::vector<CheckResult> results;
  for (const FourVector<Mp>& p : trial_momenta(mass, random)) {
    const blocks::Wave sum =
        blocks::outer_sum(waves(particle, {}, !anti, p), waves(particle, {}, anti, p));
    results.push_back(compare_lists(name, "the sum over helicities", sum, "its closed form",
                                    closed_form(particle, p), options.digits));
  }
  return worst_of(results);
}

}  // namespace

std::vector<CheckResult> check_completeness(const CheckOptions& options,
                                            const WaveFunctionSource& waves) {
  const WorkingPrecision precision(options.digits + guard_digits);
  const std::vector<Particle> kinds{{.name = "spin 1/2", .pdg = 1, .spin = Spin::fermion},
                                    {.name = "spin 1/2", .pdg = -1, .spin = Spin::fermion},
                                    {.name = "spin 1", .spin = Spin::vector},
                                    {.name = "spin 3/2", .pdg = 1, .spin = Spin::rarita_schwinger},
                                    {.name = "spin 3/2", .pdg = -1, .spin = Spin::rarita_schwinger},
                                    {.name = "spin 2", .spin = Spin::tensor}};
  std::vector<CheckResult> results;
  for (Particle particle : kinds) {
    for (const int mass : {0, 37, -37}) {
      if (mass < 0 && !particle.is_fermion()) continue;
      particle.mass = mass;
      const std::string name = std::string("completeness for a ") +
                               (mass == 0 ? "massless " : "massive ") +
                               (particle.pdg < 0 ? "antiparticle" : "particle") +
                               (mass < 0 ? " with a negative mass" : "");
      results.emplace_back(check_particle(particle, name, options, waves)).subject = particle.name;
    }
  }
  return results;
}

}  // namespace helicheck
