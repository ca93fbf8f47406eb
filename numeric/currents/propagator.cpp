#include "numeric/currents/propagator.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "model/width_scheme.h"
#include "numeric/currents/form_factor.h"

namespace helicheck {
namespace {

/// Multiplies all components of a wave in place.
struct WaveScaling {
  const ComplexValue& factor;

  void operator()(ComplexValue& z) const { z = times(z, factor); }
  void operator()(DiracSpinor& psi) const { std::ranges::for_each(psi, *this); }
  void operator()(LorentzVector& a) const { std::ranges::for_each(a.components, *this); }
  void operator()(VectorSpinor& psi) const { std::ranges::for_each(psi.spinors, *this); }
  void operator()(TensorWave& h) const {
    std::ranges::for_each(h.rows, *this);
    h.trace = trace_of(h.rows);
  }
  void operator()(TensorSource&) const { throw std::logic_error("a numerator gave a source"); }
};

WaveComponents as_wave(const WaveComponents& source) {
  const auto* tensor = std::get_if<TensorSource>(&source);
  return tensor != nullptr ? written_out(*tensor) : source;
}

ComplexValue recorded_tower_sum(Recorder& recorder, TowerSum sum, const Value& q2) {
  return {Sum(recorder).add(q2).take(StepKind::tower_real),
          sum == TowerSum::exact ? Sum(recorder).add(q2).take(StepKind::tower_imaginary) : 0};
}

/// A real constant goes into the coefficients, and costs no step.
ComplexValue times_constant(const ComplexValue& z, const ComplexValue& constant) {
  return constant.im.is_zero() ? z * constant.re : times(z, constant);
}

Expr without_symbol(const Expr& formula, const Expr& symbol) {
  return substitute(formula, [&](const std::string& name) {
    return Expr::symbol(name) == symbol ? std::optional<Expr>(0) : std::nullopt;
  });
}

}  // namespace

Propagator::Propagator(WaveStore& store, LineMomenta& momenta, const Model& model,
                       const Process& process, LegSet legs, int particle, const Value& factor)
    : recorder_(momenta.recorder()),
      store_(store),
      spin_(model.particles[particle].spin),
      q_(store[momenta.of(legs)]) {
  const Particle& carried = model.particles[particle];
  const bool has_width = line_has_width(model, process, legs);
  if (carried.propagator) {
    const Expr& denominator = carried.propagator->denominator;
    use_stated(*carried.propagator, momenta, legs,
               has_width ? denominator : without_symbol(denominator, carried.width));
    pole_ = times(pole_, factor);
    return;
  }
  if (spin_ == Spin::rarita_schwinger && carried.massless()) {
    throw Unsupported(fmt::format(
        "the process needs the propagator of {}, a massless spin-3/2 particle, which is not "
        "supported unless the model states it",
        carried.name));
  }
  const LegMass mass = leg_mass(recorder_, carried.mass);
  const bool is_tower = model.tower && carried.kaluza_klein;
  const Expr in_numerator = carried.complex_mass.value_or(carried.mass);
  mass_ = carried.complex_mass ? recorder_.constant(in_numerator) : mass.with_sign;
  trace_weight_ = recorder_.number(fraction(1, carried.massless() && !is_tower ? 2 : 3));
  if (is_tower) {
    pole_ = recorded_tower_sum(recorder_, *model.tower, momenta.virtuality(legs, 0));
  } else {
    if (!carried.massless() && !carried.goldstone)
      inverse_mass2_ = recorder_.constant(pow(in_numerator, -2));
    const Value damping = has_width ? mass.size * recorder_.real_constant(carried.width) : 0;
    pole_ = reciprocal(recorder_, {momenta.virtuality(legs, mass.size), damping});
  }
  pole_ = times(pole_, {0, factor});
  const Polarisation polarisation = polarisation_of_line(process, legs);
  if (!polarisation.empty() && !carried.is_goldstone)
    polarise(polarisation, momenta.virtuality(legs, 0), mass);
}

void Propagator::polarise(const Polarisation& polarisation, const Value& q2, const LegMass& mass) {
  const Value inverse_q2 = 1 / q2;
  if (polarisation.auxiliary) auxiliary_ = ComplexSum().add(inverse_mass2_).add(-inverse_q2).take();
  mass_ = (mass.size.is_zero() ? 1 : mass.with_sign * mass.inverse) * sqrt(q2);
  inverse_mass2_ = inverse_q2;
  trace_weight_ = recorder_.number(fraction(1, 3));
  filter_.emplace(recorder_, spin_, polarisation.helicities, q_);
}

WaveComponents Propagator::polarised_numerator(const WaveComponents& source) const {
  WaveComponents wave = numerator(source);
  filter_->apply(wave);
  if (is_zero(auxiliary_)) return wave;
  const ComplexValue along_q = minkowski_product(q_, std::get<LorentzVector>(source));
  return LorentzVectorSum()
      .add(1, std::get<LorentzVector>(wave))
      .add(times(along_q, auxiliary_), q_)
      .take();
}

void Propagator::use_stated(const CustomPropagator& stated, LineMomenta& momenta, LegSet legs,
                            const Expr& denominator) {
  std::vector<Kernel::Term> terms;
  terms.reserve(stated.numerator.size());
  for (const VertexTerm& term : stated.numerator)
    terms.push_back({recorder_.constant(term.coupling), &term.lorentz, term.form_factor});
  const std::vector<LegSet> behind{legs, momenta.complement(legs)};
  Kernel kernel(recorder_, {spin_, spin_}, 0, std::move(terms));
  Kernel::Binding binding = kernel.bind(momenta, behind);
  stated_ = StatedNumerator{std::move(kernel), std::move(binding)};
  pole_ = reciprocal(recorder_, record_form_factor(denominator, momenta, behind));
}

WaveComponents Propagator::stated_numerator(StatedNumerator& stated, const WaveComponents& source) {
  const std::array waves{StoredWave(), store_.add_wave(as_wave(source))};
  Source result;
  if (!vanishes(waves[1]))
    stated.kernel.apply(store_, stated.binding, waves, std::array{Kernel::Target{&result, 1}});
  return as_wave(result.take(store_, spin_));
}

/// (q-slash + mass) psi. Every spinor is a column that flows with q, so this serves particles,
/// antiparticles and Majorana fermions alike.
DiracSpinor Propagator::slash_plus(const DiracSpinor& psi, const ComplexValue& mass) const {
  DiracSpinorSum sum;
  add_slashed(sum, q_, psi);
  return sum.add(mass, psi).take();
}

/// -g^{mu nu} + q^mu q^nu/m^2
LorentzVector Propagator::vector_numerator(const LorentzVector& source) const {
  if (is_zero(inverse_mass2_)) return -source;
  return LorentzVectorSum()
      .add(-1, source)
      .add(times_constant(minkowski_product(q_, source), inverse_mass2_), q_)
      .take();
}

/// -(q-slash + m)(g^{mu nu} - q^mu q^nu/m^2) - (gamma^mu + q^mu/m)(q-slash - m)(gamma^nu +
/// q^nu/m)/3
VectorSpinor Propagator::vector_spinor_numerator(const VectorSpinor& source) const {
  const ComplexValue inverse_mass = times_constant(mass_, inverse_mass2_);
  const DiracSpinor along_q = contracted(source, q_);
  // The slash of the unit vector along mu is gamma_mu.
  DiracSpinorSum sum;
  for (int nu = 0; nu < 4; ++nu) add_slashed(sum, store_[WaveStore::axis(nu)], source.spinors[nu]);
  const DiracSpinor middle = slash_plus(sum.add(inverse_mass, along_q).take(), -mass_);
  const DiracSpinor third = sum.add(recorder_.number(fraction(-1, 3)), middle).take();

  VectorSpinor wave;
  for (int mu = 0; mu < 4; ++mu) {
    sum.add(-1, source.spinors[mu]).add(times_constant(q_[mu], inverse_mass2_), along_q);
    const DiracSpinor transverse = slash_plus(sum.take(), mass_);
    const LorentzVector& axis = store_[WaveStore::axis(mu)];
    add_slashed(sum, metric(mu) > 0 ? axis : -axis, third);
    wave.spinors[mu] =
        sum.add(times_constant(q_[mu], inverse_mass), third).add(1, transverse).take();
  }
  return wave;
}

/// B^{mu nu, rho sigma} T_{rho sigma} = P T P - P tr(P T)/3, with P = g - q q/m^2.
/// [Gleisberg:2003] section 2.5
TensorWave Propagator::tensor_numerator(const TensorSource& source) const {
  TensorWave wave = written_out(source);
  auto& rows = wave.rows;
  LorentzVector tq;
  for (int mu = 0; mu < 4; ++mu)
    tq[mu] = times_constant(minkowski_product(rows[mu], q_), inverse_mass2_);
  const ComplexValue qtq = minkowski_product(q_, tq);
  const ComplexValue trace = ComplexSum().add(wave.trace).add(-qtq).take() * trace_weight_;
  const ComplexValue along_q =
      times_constant(ComplexSum().add(qtq).add(trace).take(), inverse_mass2_);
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
  wave.trace = trace_of(rows);
  return wave;
}

WaveComponents Propagator::numerator(const WaveComponents& source) const {
  switch (spin_) {
    case Spin::scalar:
      return source;
    case Spin::fermion:
      return slash_plus(std::get<DiracSpinor>(source), mass_);
    case Spin::vector:
      return vector_numerator(std::get<LorentzVector>(source));
    case Spin::rarita_schwinger:
      return vector_spinor_numerator(std::get<VectorSpinor>(source));
    case Spin::tensor:
      break;
  }
  return tensor_numerator(std::get<TensorSource>(source));
}

WaveComponents Propagator::operator()(const WaveComponents& source) {
  WaveComponents wave = stated_   ? stated_numerator(*stated_, source)
                        : filter_ ? polarised_numerator(source)
                                  : numerator(source);
  std::visit(WaveScaling{pole_}, wave);
  return wave;
}

}  // namespace helicheck
