#include "symbolic/traces/spin_sum.h"

#include <algorithm>

namespace helicheck {
namespace {

using labels::is_momentum;
using labels::none;

/// The spinor index of a leg in the conjugate amplitude.
int mirrored(int end) { return end == GammaString::closed ? end : end + limits::trace_legs; }

/// Turns (ubar S u) into its conjugate, and gives the sign that gamma5 brings.
int conjugate(GammaStrings& chains) {
  int sign = 1;
  for (GammaString& chain : chains) {
    std::ranges::reverse(chain.gammas);
    chain = {mirrored(chain.column), mirrored(chain.row), chain.gamma5, chain.gammas};
    if (chain.gamma5 && chain.gammas.size() % 2 == 0) sign = -sign;
  }
  return sign;
}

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

}  // namespace

SpinSum::SpinSum(const Model& model, const Process& process, TensorAlgebra& algebra)
    : algebra_(&algebra), traces_(algebra), densities_{{Term(), algebra.number(1)}} {
  for (int leg = 0; leg < process.legs(); ++leg) {
    const Particle& particle = model.particles[crossed_particle(model, process, leg)];
    if (particle.spin != Spin::fermion) continue;
    // pslash + m or pslash - m in the incoming momentum, and minus that for an outgoing leg.
    const bool anti = particle.is_antifermion();
    const int sign = process.is_incoming(leg) ? 1 : -1;
    GammaString chain = anti ? GammaString{mirrored(leg), leg} : GammaString{leg, mirrored(leg)};
    Tensor density;
    add_term(density, {.chains = {chain}}, RealScalar(anti ? -sign : sign) * algebra.mass(leg));
    chain.gammas = {algebra.momentum(LegSet{1} << leg)};
    add_term(density, {.chains = {chain}}, leg == algebra.root() ? -sign : sign);
    densities_ = algebra.product(densities_, density);
  }
}

Tensor SpinSum::projected(const Tensor& tensor, const Projector& projector) {
  const auto [index, p, n] = projector;
  Tensor result = tensor;
  if (p == none) return result;
  const Tensor along_p = algebra_->contracted(tensor, index, p);
  const RealScalar inverse = algebra_->recorder().reciprocal(algebra_->dot(p, n == none ? p : n));
  if (n == none) {
    add_attached(result, along_p, index, p, -inverse);
    return result;
  }
  add_attached(result, along_p, index, n, -inverse);
  add_attached(result, algebra_->contracted(tensor, index, n), index, p, -inverse);
  add_attached(result, along_p, index, p, algebra_->dot(n, n) * inverse * inverse);
  return result;
}

RealScalar SpinSum::square(const Tensor& tensor, const std::vector<Projector>& projectors) {
  return overlap(tensor.begin(), tensor.end(), tensor, projectors.begin(), projectors.end()).re;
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
      GammaStrings conjugated = left->first.chains;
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
  if (const Label first = carrier(*begin); !is_momentum(first) && first < index) {
    return overlap(begin, end, tensor, next + 1, last);
  }
  const Tensor summed = projected(tensor, *next);
  while (begin != end) {
    const Label other = carrier(*begin);
    const auto stop = std::find_if(begin, end, [&](const auto& e) { return carrier(e) != other; });
    const auto rest = [&](const Tensor& t) { return overlap(begin, stop, t, next + 1, last); };
    if (other == none) {
      sum += rest(summed);  // the index is on a gamma matrix, and waits for the trace
    } else if (is_momentum(other)) {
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
  if (conjugated.empty() && term.chains.empty()) return algebra_->number(1);
  Term both{.chains = term.chains};
  append_chains(both.chains, conjugated);
  for (Label index = labels::first_index; index < labels::first_dummy; ++index) {
    const Label partner = term.partner(index);
    if (partner != none && partner < index) algebra_->join(both, index, partner);
  }
  name_dummies(both.chains);
  const auto [entry, is_new] = known_.try_emplace(both.chains);
  if (!is_new) return entry->second;
  for (const auto& [density, weight] : densities_) {
    GammaStrings loops = both.chains;
    append_chains(loops, density.chains);
    const RealScalar sign(link_chains(loops));
    entry->second += sign * weight * traces_.of(std::move(loops));
  }
  return entry->second;
}

}  // namespace helicheck
