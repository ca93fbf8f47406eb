#include "numeric/currents/propagator.h"

namespace helicheck {
namespace {

ComplexValue trace_of(const std::vector<Quad>& rows) {
  ComplexSum sum;
  for (int mu = 0; mu < 4; ++mu) sum.add(rows[mu][mu], metric(mu));
  return sum.take();
}

}  // namespace

Propagator::Propagator(Recorder& recorder, const WaveStore& store, LineMomenta& momenta,
                       const Model& model, const Process& process, LegSet legs, int particle,
                       const Value& factor)
    : particle_(model.particles[particle]),
      q_(store[momenta.of(legs)]),
      mass_(recorder.real_constant(particle_.mass)) {
  const bool is_tower = model.tower && particle_.kaluza_klein;
  trace_weight_ = recorder.number(fraction(1, particle_.massless() && !is_tower ? 2 : 3));
  if (is_tower) {
    const Value q2 = momenta.virtuality(legs, 0);
    const bool absorptive = model.tower == TowerSum::exact;
    pole_ = {Sum(recorder).add(q2).take(StepKind::tower_real),
             absorptive ? Sum(recorder).add(q2).take(StepKind::tower_imaginary) : 0};
  } else {
    if (!particle_.massless()) inverse_mass2_ = recorder.real_constant(pow(particle_.mass, -2));
    const Value off_shell = momenta.virtuality(legs, mass_);
    const Value damping =
        process.is_t_channel(legs) ? 0 : mass_ * recorder.real_constant(particle_.width);
    pole_ = Sum(recorder).add(off_shell).take(StepKind::reciprocal);
    if (!damping.is_zero()) {
      pole_ = ComplexValue(off_shell, -damping) /
              Sum().add(off_shell, off_shell).add(damping, damping).take();
    }
  }
  pole_ = times(pole_, {0, factor});
}

Quad Propagator::fermion_numerator(const Quad& source) const {
  // The momentum of an antifermion runs against the arrow.
  const bool against = particle_.is_antifermion();
  QuadSum sum;
  add_slashed(sum, against ? -q_ : q_, source, against ? SpinorSide::row : SpinorSide::column);
  add_multiple(sum, mass_, source);
  return take(sum);
}

Quad Propagator::vector_numerator(const Quad& source) const {
  if (inverse_mass2_.is_zero()) return -source;
  QuadSum sum;
  add_multiple(sum, -1, source);
  add_multiple(sum, minkowski_product(q_, source) * inverse_mass2_, q_);
  return take(sum);
}

/// B^{mu nu, rho sigma} T_{rho sigma} = P T P - P tr(P T)/3, with P = g - q q/m^2.
/// [Gleisberg:2003] section 2.5
std::vector<Quad> Propagator::tensor_numerator(const Components& source) const {
  std::vector<Quad> rows = source.quads;
  Quad tq;
  for (int mu = 0; mu < 4; ++mu) {
    rows[mu][mu] = ComplexSum().add(rows[mu][mu]).add(source.scalar, metric(mu)).take();
    tq[mu] = minkowski_product(rows[mu], q_) * inverse_mass2_;
  }
  const ComplexValue qtq = minkowski_product(q_, tq);
  const ComplexValue trace = ComplexSum().add(trace_of(rows)).add(-qtq).take() * trace_weight_;
  const ComplexValue along_q = ComplexSum().add(qtq).add(trace).take() * inverse_mass2_;
  for (int mu = 0; mu < 4; ++mu) {
    for (int nu = 0; nu <= mu; ++nu) {
      ComplexSum sum;
      sum.add(rows[mu][nu])
          .add(-q_[mu], tq[nu])
          .add(-tq[mu], q_[nu])
          .add(along_q, times(q_[mu], q_[nu]));
      if (mu == nu) sum.add(trace, -metric(mu));
      rows[mu][nu] = rows[nu][mu] = sum.take();
    }
  }
  return rows;
}

Components Propagator::operator()(const Components& source) const {
  Components wave;
  if (particle_.spin == Spin::scalar) wave.scalar = times(source.scalar, pole_);
  if (particle_.spin == Spin::fermion) wave.quads = {fermion_numerator(source.quads[0])};
  if (particle_.spin == Spin::vector) wave.quads = {vector_numerator(source.quads[0])};
  if (particle_.spin == Spin::tensor) wave.quads = tensor_numerator(source);
  for (Quad& quad : wave.quads) {
    for (ComplexValue& component : quad.components) component = times(component, pole_);
  }
  if (particle_.spin == Spin::tensor) wave.scalar = trace_of(wave.quads);
  return wave;
}

}  // namespace helicheck
