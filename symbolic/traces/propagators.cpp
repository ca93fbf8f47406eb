#include "symbolic/traces/propagators.h"

#include <fmt/core.h>

#include "base/error.h"

namespace helicheck {

Tensor Propagators::of(const Particle& particle, const AttachedLine& end, bool with_width) {
  if (particle.propagator) return custom(particle, end, with_width);
  const Scalar factor = Scalar::i() * pole(particle, end.momentum, with_width);
  Tensor result;
  add_multiple(result, numerator(particle, end), factor);
  return result;
}

Scalar Propagators::mass_of(const Particle& particle) const {
  if (particle.complex_mass) return algebra_->recorder().constant(*particle.complex_mass);
  return algebra_->recorder().constant(particle.mass).re;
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

Tensor Propagators::numerator(const Particle& particle, const AttachedLine& end) {
  Tensor sum;
  switch (particle.spin) {
    case Spin::scalar:
      add_term(sum, {}, algebra_->number(1));
      break;
    case Spin::fermion:
      return dirac(end.line, LineEnd::stem, end.momentum, mass_of(particle));
    case Spin::vector:
      add_multiple(
          sum,
          transverse(particle, end.momentum, labels::index(LineEnd::stem), labels::index(end.line)),
          -1);
      break;
    case Spin::rarita_schwinger:
      return rarita_schwinger(particle, end);
    case Spin::tensor:
      return fierz_pauli(particle, end);
  }
  return sum;
}

/// g - q q/m^2. Only g is left in Feynman gauge, which massless fields always have, and for a KK
/// tower, which meets a conserved source.
Tensor Propagators::transverse(const Particle& particle, Label q, Label mu, Label nu) {
  Tensor tensor = algebra_->metric(mu, nu, algebra_->number(1));
  if (particle.massless() || particle.goldstone || is_tower(particle)) return tensor;
  const Scalar m = mass_of(particle);
  Term qq;
  qq.partner(mu) = qq.partner(nu) = q;
  add_term(tensor, qq, -algebra_->recorder().reciprocal(m * m));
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
Tensor Propagators::rarita_schwinger(const Particle& particle, const AttachedLine& end) {
  if (particle.massless()) {
    throw Unsupported(fmt::format(
        "{} cannot be an internal line: a massless spin-3/2 propagator needs a choice of gauge",
        particle.name));
  }
  const Label q = end.momentum;
  const Label mu = labels::index(end.line);
  const Label nu = labels::index(LineEnd::stem);
  const Scalar m = mass_of(particle);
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
  const Tensor vector = transverse(particle, q, mu, nu);
  Tensor sum;
  add_multiple(sum, algebra_->product(dirac(end.line, LineEnd::stem, q, m), vector), -1);
  add_multiple(sum, spin_half, algebra_->number(-1, 3));
  return sum;
}

/// (P_{mu rho} P_{nu sigma} + P_{mu sigma} P_{nu rho})/2 - P_{mu nu} P_{rho sigma}/3. Without a
/// mass the last factor is 1/2, which is de Donder gauge.
Tensor Propagators::fierz_pauli(const Particle& particle, const AttachedLine& end) {
  const Label mu = labels::index(LineEnd::stem, 0);
  const Label nu = labels::index(LineEnd::stem, 1);
  const Label rho = labels::index(end.line, 0);
  const Label sigma = labels::index(end.line, 1);
  Tensor sum;
  const auto add = [&](Label a, Label b, Label c, Label d, const RealScalar& weight) {
    const Tensor first = transverse(particle, end.momentum, a, b);
    add_multiple(sum, algebra_->product(first, transverse(particle, end.momentum, c, d)), weight);
  };
  add(mu, rho, nu, sigma, algebra_->number(1, 2));
  add(mu, sigma, nu, rho, algebra_->number(1, 2));
  add(mu, nu, rho, sigma, algebra_->number(-1, particle.massless() && !is_tower(particle) ? 2 : 3));
  return sum;
}

}  // namespace helicheck
