#include "numeric/currents/line_momenta.h"

#include <algorithm>
#include <bit>

namespace helicheck {

LineMomenta::LineMomenta(Recorder& recorder, WaveStore& store, std::vector<LegMomentum> legs,
                         int incoming)
    : recorder_(recorder), store_(store), legs_(std::move(legs)), incoming_(incoming) {}

StoredVector LineMomenta::combination(std::vector<Rational> weights) {
  // The momenta add up to zero, so the commonest weight can be taken off all of them.
  const Rational commonest = *std::ranges::max_element(weights, {}, [&](const Rational& weight) {
    return std::pair(std::ranges::count(weights, weight), weight == weights.back());
  });
  for (Rational& weight : weights) weight -= commonest;
  const auto [entry, is_new] = combinations_.try_emplace(weights);
  if (!is_new) return entry->second;
  LorentzVectorSum sum;
  for (int i = 0; i < legs(); ++i) {
    const Value weight = recorder_.number(i < incoming_ ? weights[i] : -weights[i]);
    for (int mu = 0; mu < 4; ++mu) sum[mu].add(weight, legs_[i].p[mu]);
  }
  return entry->second = store_.add(sum.take());
}

StoredVector LineMomenta::of(LegSet set) {
  std::vector<Rational> weights(legs_.size());
  for (int i = 0; i < legs(); ++i) weights[i] = set >> i & 1;
  return combination(std::move(weights));
}

/// p_i.p_j - m_i m_j as a sum of two squares: one from the speeds, one from the angle.
Value LineMomenta::excess(int i, int j) const {
  const LegMomentum& a = legs_[i];
  const LegMomentum& b = legs_[j];
  const FourVector<Value> chord = a.direction - b.direction;
  const Value chord2 =
      Sum().add(chord[1], chord[1]).add(chord[2], chord[2]).add(chord[3], chord[3]).take();
  const Value sizes = a.size * b.size;
  Sum sum;
  sum.add(sizes.scaled(0.5), chord2);
  const Value lag = Sum().add(a.mass.size, b.size).add(-b.mass.size, a.size).take();
  if (!lag.is_zero())
    sum.add(lag * lag, Sum()
                           .add(a.p[0], b.p[0])
                           .add(sizes)
                           .add(a.mass.size, b.mass.size)
                           .take(StepKind::reciprocal));
  return sum.take();
}

Value LineMomenta::virtuality(LegSet set, const Value& mass) const {
  // Terms of one sign cannot cancel, so a side of the line without a beam is the better one.
  const LegSet beams = (LegSet{1} << incoming_) - 1;
  const auto cost = [&](LegSet side) {
    return std::pair((side & beams) != 0 && side != beams, std::popcount(side));
  };
  const LegSet other = complement(set);
  const LegSet side = cost(other) < cost(set) ? other : set;
  const auto sign = [&](int i) { return i < incoming_ ? 1 : -1; };
  Sum masses;
  Sum sum;
  for (int i = 0; i < legs(); ++i) {
    if ((side >> i & 1) == 0) continue;
    masses.add(legs_[i].mass.size, sign(i));
    for (int j = 0; j < i; ++j) {
      if ((side >> j & 1) != 0) sum.add(excess(i, j), 2 * sign(i) * sign(j));
    }
  }
  const Value total = masses.take();
  return sum.add(total - mass, total + mass).take();
}

}  // namespace helicheck
