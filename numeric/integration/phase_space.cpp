#include "numeric/integration/phase_space.h"

#include <bit>

#include "base/multiprecision.h"
#include "numeric/kinematics/random_momenta.h"

/// Phase space as a chain of two-body decays: dPhi_n = dPhi_2 dm1^2/(2 pi) dm2^2/(2 pi) dPhi_k
/// dPhi_(n-k), with dPhi_2 = |p|/(4 pi M) dOmega/(4 pi) in the rest frame of the whole.
namespace helicheck {
namespace {

using std::abs, std::atan, std::cos, std::sin, std::sqrt;

template <class R>
FourVector<R> at_rest_in(const FourVector<R>& p, const FourVector<R>& frame, const R& mass) {
  return boosted<R>(p, {frame[0], -frame[1], -frame[2], -frame[3]}, mass);
}

/// Of the spatial part; +z for none.
template <class R>
FourVector<R> unit_vector(const FourVector<R>& p) {
  const R size = sqrt(spatial_dot(p, p));
  if (size == R(0)) return {R(0), R(0), R(0), R(1)};
  return {R(0), p[1] / size, p[2] / size, p[3] / size};
}

template <class R>
FourVector<R> turned_from(const FourVector<R>& axis, const Choice<R>& polar, const R& phi) {
  const R sign(axis[3] < R(0) ? -1 : 1);
  const R a = R(-1) / (sign + axis[3]);
  const R b = axis[1] * axis[2] * a;
  const FourVector<R> x(R(0), R(1) + sign * axis[1] * axis[1] * a, sign * b, -sign * axis[1]);
  const FourVector<R> y(R(0), b, sign + axis[2] * axis[2] * a, -axis[2]);
  const R sin_theta = R(2) * sqrt(polar.below * polar.above);
  return R(polar.above - polar.below) * axis + R(sin_theta * cos(phi)) * x +
         R(sin_theta * sin(phi)) * y;
}

}  // namespace

template <class R>
PhaseSpace<R>::PhaseSpace(int incoming, std::vector<R> masses, R sqrts, std::vector<R> pole_masses,
                          std::optional<Tower> tower)
    : incoming_(incoming),
      final_((LegSet{1} << masses.size()) - (LegSet{1} << incoming)),
      masses_(std::move(masses)),
      sqrts_(std::move(sqrts)),
      pi_(R(4) * atan(R(1))),
      pole_masses_(std::move(pole_masses)),
      tower_(tower),
      momenta_(masses_.size()),
      parts_(final_ + 1) {
  set_initial_state<R>(momenta_, incoming, masses_, sqrts_);
}

template <class R>
void PhaseSpace<R>::set_thresholds() {
  const LegSet step = LegSet{1} << incoming_;
  for (LegSet legs = step; legs <= final_; legs += step) {
    Part& made = parts_[legs];
    made.mass = made.threshold =
        parts_[legs & (legs - 1)].threshold + masses_[std::countr_zero(legs)];
    made.known = false;
  }
}

template <class R>
const typename PhaseSpace<R>::Part& PhaseSpace<R>::part(LegSet legs) {
  Part& wanted = parts_[legs];
  if (wanted.known) return wanted;
  wanted.p = part(legs & (legs - 1)).p + momenta_[std::countr_zero(legs)];
  wanted.mass = sqrt(std::max<R>(dot(wanted.p, wanted.p), wanted.threshold * wanted.threshold));
  wanted.known = true;
  return wanted;
}

template <class R>
Variable<R> PhaseSpace<R>::tower_variable() const {
  R room = sqrts_;
  for (int leg = incoming_; leg < std::ssize(masses_); ++leg)
    room -= leg == tower_->leg ? R(0) : masses_[leg];
  return {Variable<R>::Kind::tower_mass, room};
}

template <class R>
R PhaseSpace<R>::tower_measure() const {
  R measure(1);
  for (int i = 1; tower_ && i < tower_->dimensions; ++i) measure *= tower_mass();
  return measure;
}

template <class R>
Variable<R> PhaseSpace<R>::mass_variable(LegSet legs, int pole, const R& heaviest) const {
  const R& lightest = parts_[legs].threshold;
  const R mass = pole == Channel::no_pole ? R(0) : pole_masses_[pole];
  return {Variable<R>::Kind::mass2, (heaviest - lightest) * (heaviest + lightest), pole,
          (mass - lightest) * (mass + lightest)};
}

template <class R>
typename PhaseSpace<R>::Frame PhaseSpace<R>::frame_of(const Channel::Split& split) {
  const Part& whole = part(split.first | split.second);
  const R& m1 = parts_[split.first].mass;
  Frame frame{breakup_momentum(whole.mass, m1, parts_[split.second].mass),
              {},
              {Variable<R>::Kind::polar, R(1)}};
  if (!split.in_chain) {
    frame.axis = unit_vector(whole.p);
    return frame;
  }
  const FourVector<R> q = at_rest_in(whole.p - momenta_[1], whole.p, whole.mass);
  frame.axis = unit_vector(q);
  if (split.exchange_pole == Channel::no_pole) return frame;
  const R q_size = spatial_dot(q, frame.axis);
  const R energy_transfer = q[0] - sqrt(frame.momentum * frame.momentum + m1 * m1);
  const R forward_t =
      (energy_transfer - q_size + frame.momentum) * (energy_transfer + q_size - frame.momentum);
  const R& mass = pole_masses_[split.exchange_pole];
  frame.polar.pole = split.exchange_pole;
  frame.polar.slope = R(4) * q_size * frame.momentum;
  frame.polar.position = (forward_t - mass * mass) / frame.polar.slope;
  return frame;
}

template <class R>
R PhaseSpace<R>::generate(const Channel& channel,
                          const std::function<Choice<R>(const Variable<R>&)>& choose) {
  if (tower_) masses_[tower_->leg] = choose(tower_variable()).below;
  set_thresholds();
  parts_[0].known = true;
  parts_[final_] = {{sqrts_, R(0), R(0), R(0)}, sqrts_, parts_[final_].threshold, true};
  R measure = tower_measure();
  for (const Channel::Split& split : channel.splits) {
    const Part& whole = parts_[split.first | split.second];
    Part& first = parts_[split.first];
    Part& second = parts_[split.second];
    const auto choose_mass = [&](LegSet legs, int pole, const R& other) {
      if (std::has_single_bit(legs)) return;
      const R& lightest = parts_[legs].threshold;
      parts_[legs].mass =
          sqrt(lightest * lightest + choose(mass_variable(legs, pole, whole.mass - other)).below);
      measure /= R(2) * pi_;
    };
    choose_mass(split.first, split.first_pole, second.threshold);
    choose_mass(split.second, split.second_pole, first.mass);
    const Frame frame = frame_of(split);
    if (!(frame.momentum > R(0))) return R(0);
    const Choice<R> polar = choose(frame.polar);
    const R phi = R(2) * pi_ * choose({Variable<R>::Kind::azimuth, R(1)}).below;
    const auto [p1, p2] =
        two_body(whole.mass, first.mass, second.mass, turned_from(frame.axis, polar, phi));
    first.p = boosted(p1, whole.p, whole.mass);
    second.p = boosted(p2, whole.p, whole.mass);
    first.known = second.known = true;
    measure *= frame.momentum / (R(4) * pi_ * whole.mass);
  }
  for (int leg = incoming_; leg < std::ssize(momenta_); ++leg)
    momenta_[leg] = parts_[LegSet{1} << leg].p;
  return measure;
}

template <class R>
R PhaseSpace<R>::retrace(const Channel& channel,
                         const std::function<void(const Variable<R>&, const R&)>& tell) {
  if (tower_) tell(tower_variable(), tower_mass());
  R measure = tower_measure();
  for (const Channel::Split& split : channel.splits) {
    const Part& whole = part(split.first | split.second);
    const Part& first = part(split.first);
    const Part& second = part(split.second);
    const auto tell_mass = [&](LegSet legs, int pole, const R& other) {
      if (std::has_single_bit(legs)) return;
      const Part& made = parts_[legs];
      tell(mass_variable(legs, pole, whole.mass - other),
           (made.mass - made.threshold) * (made.mass + made.threshold));
      measure /= R(2) * pi_;
    };
    tell_mass(split.first, split.first_pole, second.threshold);
    tell_mass(split.second, split.second_pole, first.mass);
    const Frame frame = frame_of(split);
    const FourVector<R> chord = unit_vector(at_rest_in(first.p, whole.p, whole.mass)) - frame.axis;
    tell(frame.polar, spatial_dot(chord, chord) / R(4));
    measure *= frame.momentum / (R(4) * pi_ * whole.mass);
  }
  return measure;
}

template <class R>
R PhaseSpace<R>::virtuality(const Pole& pole) const {
  FourVector<R> q;
  for (int leg = 0; leg < std::ssize(momenta_); ++leg) {
    if ((pole.legs >> leg & 1) != 0) q += leg < incoming_ ? -momenta_[leg] : momenta_[leg];
  }
  return dot(q, q) - R(pole.mass) * R(pole.mass);
}

template class PhaseSpace<double>;
template class PhaseSpace<Mp>;

}  // namespace helicheck
