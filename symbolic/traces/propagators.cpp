#include "symbolic/traces/propagators.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace helicheck {

Tensor Propagators::of(const Particle& particle, const AttachedLine& end, bool with_width) {
  if (particle.propagator) return custom(particle, end, with_width);
  const Scalar factor = Scalar::i() * pole(particle, end.momentum, with_width);
  const Polarisation polarisation = polarisation_of_line(*process_, labels::legs_of(end.momentum));
  if (particle.spin == Spin::rarita_schwinger && particle.massless()) {
    throw Unsupported(fmt::format(
        "{} cannot be an internal line: a massless spin-3/2 propagator needs a choice of gauge",
        particle.name));
  }
  Tensor result;
  add_multiple(result,
               polarisation.empty() || particle.is_goldstone
                   ? numerator(particle.spin, mass_of(particle), end)
                   : polarised_numerator(particle, polarisation, end),
               factor);
  return result;
}

/// There are no q q terms in Feynman gauge, which massless fields always have, and for a KK tower,
/// which meets a conserved source.
Propagators::NumeratorMass Propagators::mass_of(const Particle& particle) const {
  ScalarRecorder& recorder = algebra_->recorder();
  const Scalar m = particle.complex_mass ? recorder.constant(*particle.complex_mass)
                                         : recorder.constant(particle.mass).re;
  if (is_tower(particle) || particle.goldstone) return {m, std::nullopt};
  if (particle.massless()) return {m, std::nullopt, true};
  return {m, m * m};
}

Tensor Propagators::custom(const Particle& particle, const AttachedLine& end, bool with_width) {
  const auto& [terms, stated] = *particle.propagator;
  const Expr denominator = substitute(stated, [&](const std::string& name) {
    return !with_width && Expr::symbol(name) == particle.width ? std::optional<Expr>(0)
                                                               : std::nullopt;
  });
  const AttachedLines ends{end, {LineEnd::stem, end.colour, end.momentum, -1}};
  const Scalar factor = rules_->form_factor(pow(denominator, -1), ends);
  Tensor result;
  for (const VertexTerm& term : terms) rules_->add(result, term, ends, factor);
  return result;
}

/// 1/(q^2 - m^2 + i |m| Gamma), or its sum over a tower.
Scalar Propagators::pole(const Particle& particle, Label q, bool with_width) {
  ScalarRecorder& recorder = algebra_->recorder();
  const RealScalar q2 = algebra_->dot(q, q);
  if (is_tower(particle)) return recorder.tower(q2);
  const RealScalar m = recorder.magnitude(particle.mass);
  Scalar denominator = q2 - m * m;
  if (with_width || particle.complex_mass)
    denominator.im = m * recorder.constant(particle.width).re;
  return recorder.reciprocal(denominator);
}

Tensor Propagators::numerator(Spin spin, const NumeratorMass& mass, const AttachedLine& end) {
  Tensor sum;
  switch (spin) {
    case Spin::scalar:
      add_term(sum, {}, algebra_->number(1));
      break;
    case Spin::fermion:
      return dirac(end.line, LineEnd::stem, end.momentum, mass.mass);
    case Spin::vector:
      add_multiple(
          sum,
          transverse(mass, end.momentum, labels::index(LineEnd::stem), labels::index(end.line)),
          -1);
      break;
    case Spin::rarita_schwinger:
      return rarita_schwinger(mass, end);
    case Spin::tensor:
      return fierz_pauli(mass, end);
  }
  return sum;
}

/// g - q q/m^2
Tensor Propagators::transverse(const NumeratorMass& mass, Label q, Label mu, Label nu) {
  Tensor tensor = algebra_->metric(mu, nu, algebra_->number(1));
  if (!mass.squared) return tensor;
  Term qq;
  qq.partner(mu) = qq.partner(nu) = q;
  add_term(tensor, qq, -algebra_->recorder().reciprocal(*mass.squared));
  return tensor;
}

/// qslash + m, where q flows from the column to the row.
Tensor Propagators::dirac(LineEnd row, LineEnd column, Label q, const Scalar& mass) const {
  Tensor sum;
  add_term(sum, {.strings = {{row, column}}}, mass);
  add_term(sum, {.strings = {{row, column, false, {q}}}}, algebra_->number(1));
  return sum;
}

/// -(qslash + m)(g - q q/m^2)_{mu nu} - (gamma + q/m)_mu (qslash - m) (gamma + q/m)_nu/3, with mu
/// at the row. On the mass shell it is the sum over spins, and off it the form that MadGraph has.
Tensor Propagators::rarita_schwinger(const NumeratorMass& mass, const AttachedLine& end) {
  const Label q = end.momentum;
  const Label mu = labels::index(end.line);
  const Label nu = labels::index(LineEnd::stem);
  const Scalar& m = mass.mass;
  const Scalar inverse_mass = algebra_->recorder().reciprocal(m);
  // Any two lines but the ends can name the inner spinor indices of the product.
  const LineEnd left = external_line(0);
  const LineEnd right = external_line(1);
  const auto gamma_plus_q = [&](LineEnd row, LineEnd column, Label index) {
    Tensor sum;
    Term term{.strings = {{row, column}}};
    term.partner(index) = q;
    add_term(sum, term, inverse_mass);
    add_term(sum, {.strings = {{row, column, false, {index}}}}, algebra_->number(1));
    return sum;
  };
  const Tensor half =
      algebra_->product(gamma_plus_q(end.line, left, mu), dirac(left, right, q, -m));
  const Tensor spin_half = algebra_->product(half, gamma_plus_q(right, LineEnd::stem, nu));
  const Tensor vector = transverse(mass, q, mu, nu);
  Tensor sum;
  add_multiple(sum, algebra_->product(dirac(end.line, LineEnd::stem, q, m), vector), -1);
  add_multiple(sum, spin_half, algebra_->number(-1, 3));
  return sum;
}

/// (P_{mu rho} P_{nu sigma} + P_{mu sigma} P_{nu rho})/2 - P_{mu nu} P_{rho sigma}/3. Without a
/// mass the last factor is 1/2, which is de Donder gauge.
Tensor Propagators::fierz_pauli(const NumeratorMass& mass, const AttachedLine& end) {
  const Label mu = labels::index(LineEnd::stem, 0);
  const Label nu = labels::index(LineEnd::stem, 1);
  const Label rho = labels::index(end.line, 0);
  const Label sigma = labels::index(end.line, 1);
  Tensor sum;
  const auto add = [&](Label a, Label b, Label c, Label d, const RealScalar& weight) {
    const Tensor first = transverse(mass, end.momentum, a, b);
    add_multiple(sum, algebra_->product(first, transverse(mass, end.momentum, c, d)), weight);
  };
  add(mu, rho, nu, sigma, algebra_->number(1, 2));
  add(mu, sigma, nu, rho, algebra_->number(1, 2));
  add(mu, nu, rho, sigma, algebra_->number(-1, mass.is_massless ? 2 : 3));
  return sum;
}

/// The sum over the states of a particle with the mass sqrt(q^2), projected on the helicities. The
/// auxiliary state is what the true numerator has beyond that sum.
Tensor Propagators::polarised_numerator(const Particle& particle, const Polarisation& polarisation,
                                        const AttachedLine& end) {
  ScalarRecorder& recorder = algebra_->recorder();
  const LegSet legs = labels::legs_of(end.momentum);
  const Expr q2 = momentum_product_of(legs, legs);
  const RealScalar root = recorder.input({.formula = sqrt(q2), .has_one_branch = true});
  const bool is_negative = recorder.magnitude(particle.mass) != recorder.constant(particle.mass).re;
  const NumeratorMass off_shell{is_negative ? -root : root,
                                algebra_->dot(end.momentum, end.momentum)};
  Tensor result;
  if (polarisation.auxiliary) {
    result = numerator(particle.spin, mass_of(particle), end);
    add_multiple(result, numerator(particle.spin, off_shell, end), -1);
  }
  if (polarisation.helicities.empty()) return result;
  const auto matrices = HelicityMatrices::massive(legs, (LegSet{1} << process_->incoming) - 1,
                                                  off_shell.mass.re, q2, *algebra_);
  // It differs from the inner lines of rarita_schwinger().
  const AttachedLine inner{external_line(2), end.colour, end.momentum, end.sign};
  add_multiple(result,
               algebra_->product(projector(matrices, particle.spin, end.line, inner.line, 0,
                                           polarisation.helicities),
                                 numerator(particle.spin, off_shell, inner)),
               1);
  return result;
}

Tensor Propagators::projector(const HelicityMatrices& matrices, Spin spin, LineEnd row,
                              LineEnd column, int index, const std::vector<int>& totals) {
  const auto count = [&](int helicity) { return std::ranges::count(totals, helicity); };
  Tensor sum;
  if (index == twice(spin) / 2 && !is_half_integer(spin)) {
    add_term(sum, {}, algebra_->number(count(0)));
  } else if (index == twice(spin) / 2) {
    add_term(sum, {.strings = {{row, column}}}, algebra_->number(count(1) + count(-1), 2));
    add_multiple(sum, matrices.of_spinor(row, column), algebra_->number(count(1) - count(-1), 2));
  } else {
    const Label mu = labels::index(row, index);
    const Label nu = labels::index(column, index);
    for (const int helicity : {-1, 0, 1}) {
      Tensor single = helicity == 0 ? algebra_->metric(mu, nu, algebra_->number(1)) : Tensor();
      add_multiple(single, matrices.transverse(mu, nu),
                   algebra_->number(helicity == 0 ? -2 : 1, 2));
      add_multiple(single, matrices.of_vector(mu, nu), algebra_->number(helicity, 2));
      std::vector<int> remaining = totals;
      for (int& total : remaining) total -= 2 * helicity;
      add_multiple(
          sum,
          algebra_->product(single, projector(matrices, spin, row, column, index + 1, remaining)),
          1);
    }
  }
  return sum;
}

}  // namespace helicheck
