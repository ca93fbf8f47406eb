#include "symbolic/traces/spin_sum.h"

#include <algorithm>
#include <set>

#include "base/interrupt.h"

namespace helicheck {
namespace {

/// sum += factor * momentum^index * tensor
void add_attached(Tensor& sum, const Tensor& tensor, Label index, Label momentum,
                  const RealScalar& factor) {
  Term attached;
  for (const auto& [term, coefficient] : tensor) {
    attached = term;
    attached.partner(index) = momentum;
    add_term(sum, attached, coefficient * factor);
  }
}

/// The projector times a tensor, of which `along` gives the contraction with a momentum.
template <class Contraction>
Tensor apply_projector(const Projector& projector, Tensor tensor, const Contraction& along,
                       TensorAlgebra& algebra) {
  const auto [index, p, n] = projector;
  if (p == Label::none) return tensor;
  const Tensor along_p = along(p);
  const RealScalar inverse =
      algebra.recorder().reciprocal(algebra.dot(p, n == Label::none ? p : n));
  if (n == Label::none) {
    add_attached(tensor, along_p, index, p, -inverse);
    return tensor;
  }
  add_attached(tensor, along_p, index, n, -inverse);
  add_attached(tensor, along(n), index, p, -inverse);
  add_attached(tensor, along_p, index, p, algebra.dot(n, n) * inverse * inverse);
  return tensor;
}

}  // namespace

/// Each real coefficient goes through the projector of every index, and meets every product of
/// strings in a trace. The weights are fitted to 17 processes of five and six legs, which took from
/// 0.4 to 2.3 times this.
std::size_t estimated_operations(const Tensor& left, const Tensor& right, std::size_t indices) {
  if (left.empty()) return 0;
  std::set<GammaStrings> strings;
  for (const auto& [term, coefficient] : left) strings.insert(term.strings);
  std::size_t coefficients = 0;
  for (const auto& [term, coefficient] : right)
    coefficients += coefficient.re.is_zero() || coefficient.im.is_zero() ? 1 : 2;
  return coefficients * (40 * indices + 3 * strings.size());
}

SpinSum::SpinSum(const Model& model, const Process& process, TensorAlgebra& algebra)
    : algebra_(&algebra), traces_(algebra), densities_{{Term(), algebra.number(1)}} {
  for (int leg = 0; leg < process.legs(); ++leg) {
    if (!model.particles[process.particles[leg]].is_fermion()) continue;
    // At a column the leg brings u or v, so in its incoming momentum k the sum is kslash + m, or
    // minus that if it goes out. Where it stands at a row, linking turns this string round.
    const int sign = process.is_incoming(leg) ? 1 : -1;
    GammaString string{external_line(leg), mirrored(external_line(leg))};
    Tensor density;
    add_term(density, {.strings = {string}}, RealScalar(sign) * algebra.mass(leg));
    string.gammas = {algebra.momentum(LegSet{1} << leg)};
    add_term(density, {.strings = {string}}, leg == algebra.root() ? -sign : sign);
    densities_ = algebra.product(densities_, density);
  }
}

Tensor SpinSum::projected(const Tensor& tensor, const Projector& projector) {
  const auto along = [&](Label p) { return algebra_->contracted(tensor, projector.index, p); };
  return apply_projector(projector, tensor, along, *algebra_);
}

Tensor SpinSum::lorentz_trace(const Tensor& tensor, const Projector& projector) {
  return algebra_->contracted(projected(tensor, projector), projector.index,
                              labels::index(labels::line_of(projector.index), 1));
}

Tensor SpinSum::gamma_trace(const Tensor& tensor, const Projector& projector) {
  // The projector goes onto the gamma matrix. The ordered form of the tensor has used the Dirac
  // equation, which holds for gamma^nu gamma5 u only once that is transverse.
  const LineEnd leg = labels::line_of(projector.index);
  const auto single = [&](const GammaString& string) {
    return Tensor{{Term{.strings = {string}}, algebra_->number(1)}};
  };
  const auto slashed = [&](Label label) { return single({leg, LineEnd::stem, true, {label}}); };
  const Tensor gamma = apply_projector(projector, slashed(projector.index), slashed, *algebra_);
  const Tensor to_stem = algebra_->product(tensor, gamma);
  return algebra_->ordered(algebra_->product(to_stem, single({LineEnd::stem, leg})));
}

RealScalar SpinSum::product(const Tensor& left, const Tensor& right,
                            const std::vector<Projector>& projectors) {
  if (left.empty()) return RealScalar(0);
  return overlap(left.begin(), left.end(), right, projectors.begin(), projectors.end()).re;
}

/// The conjugate of the terms from `begin` to `end`, times `tensor`. These terms agree in what
/// carries the indices before `next`, and `tensor` is contracted with that already. Going index by
/// index shrinks it at each step, where pairing all terms would cost the square of their number.
Scalar SpinSum::overlap(Terms begin, Terms end, const Tensor& tensor, Projectors next,
                        Projectors last) {
  Scalar sum;
  if (tensor.empty()) return sum;
  if (next == last) {
    for (auto left = begin; left != end; ++left) {
      GammaStrings conjugated = left->first.strings;
      const RealScalar sign(conjugate(conjugated));
      Scalar inner;
      for (const auto& [term, coefficient] : tensor) {
        inner += coefficient * over_fermion_spins(conjugated, term);
      }
      sum += sign * conj(left->second) * inner;
    }
    return sum;
  }
  const Label index = next->index;
  const auto carrier = [&](const auto& entry) { return entry.first.partner(index); };
  if (const Label first = carrier(*begin); labels::is_index(first) && first < index) {
    // It shares a metric with an earlier index, and was contracted with that.
    return overlap(begin, end, tensor, next + 1, last);
  }
  const Tensor summed = projected(tensor, *next);
  heed_interrupt();
  while (begin != end) {
    const Label other = carrier(*begin);
    const auto stop = std::find_if(begin, end, [&](const auto& e) { return carrier(e) != other; });
    const auto rest = [&](const Tensor& t) { return overlap(begin, stop, t, next + 1, last); };
    if (other == Label::none) {
      sum += rest(summed);  // the index is on a gamma matrix, and waits for the trace
    } else if (labels::is_momentum(other)) {
      sum += rest(algebra_->contracted(summed, index, other));
    } else {
      const Projector& second = *std::ranges::find(next, last, other, &Projector::index);
      sum += rest(algebra_->contracted(projected(summed, second), index, other));
    }
    begin = stop;
  }
  return sum;
}

Scalar SpinSum::over_fermion_spins(const GammaStrings& conjugated, const Term& term) {
  if (conjugated.empty() && term.strings.empty()) return algebra_->number(1);
  joined_.partners = {};
  joined_.strings = term.strings;
  append_strings(joined_.strings, conjugated);
  term.for_each_metric([&](Label a, Label b) { algebra_->join(joined_, a, b); });
  name_dummies(joined_.strings);
  return known_.of(joined_.strings, [&] {
    Scalar sum;
    for (const auto& [density, weight] : densities_) {
      GammaStrings loops;
      loops.reserve(joined_.strings.size() + density.strings.size());
      loops = joined_.strings;
      append_strings(loops, density.strings);
      const RealScalar sign(link_strings(loops));
      sum += sign * weight * traces_.of(std::move(loops));
    }
    return sum;
  });
}

}  // namespace helicheck
