#include "symbolic/traces/dirac_trace.h"

#include <algorithm>

#include "symbolic/traces/epsilon_identities.h"

namespace helicheck {
namespace {

Labels reversed(Labels gammas) {
  std::ranges::reverse(gammas);
  return gammas;
}

/// Where an index stands twice in one loop.
struct Pair {
  std::size_t loop;
  std::size_t from;
  std::size_t to;
};

/// The closest pair gives the fewest terms.
std::optional<Pair> closest_pair(const GammaStrings& loops) {
  std::optional<Pair> best;
  for (std::size_t loop = 0; loop < loops.size(); ++loop) {
    const Labels& gammas = loops[loop].gammas;
    for (std::size_t from = 0; from < gammas.size(); ++from) {
      if (labels::is_momentum(gammas[from])) continue;
      const std::size_t to = gammas.find(gammas[from], from + 1);
      if (to == Labels::npos || (best && to - from >= best->to - best->from)) continue;
      best = {loop, from, to};
    }
  }
  return best;
}

GammaString with_gammas(const GammaString& loop, Labels gammas) {
  return {.gamma5 = loop.gamma5, .gammas = std::move(gammas)};
}

}  // namespace

Scalar DiracTraces::of(GammaStrings loops) {
  const auto vanishes = [](const GammaString& loop) {
    return loop.gammas.size() % 2 == 1 || (loop.gamma5 && loop.gammas.size() < 4);
  };
  if (std::ranges::any_of(loops, vanishes)) return 0;
  name_dummies(loops);
  return known_.of(loops, [&] { return computed(loops); });
}

Scalar DiracTraces::computed(const GammaStrings& loops) {
  if (known_.size() > margin_of_estimate * limits::dirac_traces) refuse_large_process();
  if (const auto sum = with_epsilons_paired(loops, *algebra_)) return of_sum(*sum);
  if (const auto pair = closest_pair(loops)) {
    return contracted_within(loops, pair->loop, pair->from, pair->to);
  }
  if (const auto sum = with_loop_opened(loops, *algebra_)) return of_sum(*sum);
  if (loops.size() == 1) return of_momenta(loops[0]);
  Scalar product = algebra_->number(1);
  for (const GammaString& loop : loops) product *= of({loop});
  return product;
}

Scalar DiracTraces::of_sum(const Tensor& sum) {
  Scalar total;
  for (const auto& [term, coefficient] : sum) total += coefficient * of(term.strings);
  return total;
}

/// g^mu g_mu = 4; for S of odd length, g^mu S g_mu = -2 S^R and g^mu S a g_mu = 2 (a S + S^R a).
Scalar DiracTraces::contracted_within(const GammaStrings& loops, std::size_t which,
                                      std::size_t from, std::size_t to) {
  const auto with = [&](const Labels& middle) {
    GammaStrings shorter = loops;
    shorter[which].gammas.replace(from, to + 1 - from, middle);
    return of(std::move(shorter));
  };
  Labels inner = loops[which].gammas.substr(from + 1, to - from - 1);
  if (inner.empty()) return algebra_->number(4) * with({});
  if (inner.size() % 2 == 1) return algebra_->number(-2) * with(reversed(inner));
  const Label a = inner.back();
  inner.pop_back();
  const Scalar first = with(a + inner);
  return algebra_->number(2) * (first + with(reversed(inner) + a));
}

/// Anticommutes the closest two equal momenta towards each other.
Scalar DiracTraces::of_momenta(const GammaString& loop) {
  const std::size_t length = loop.gammas.size();
  for (std::size_t distance = 1; 2 * distance <= length; ++distance) {
    for (std::size_t start = 0; start < length; ++start) {
      const Label p = loop.gammas[start];
      if (p != loop.gammas[(start + distance) % length]) continue;
      GammaString rotated = loop;
      const RealScalar sign(rotate(rotated, start));
      Scalar sum;
      for (std::size_t k = 1; k <= distance; ++k) {
        const RealScalar weight =
            algebra_->number((k % 2 == 1 ? 1 : -1) * (k == distance ? 1 : 2)) *
            algebra_->dot(p, rotated.gammas[k]);
        if (weight.is_zero()) continue;
        sum += weight * of({with_gammas(loop, rotated.gammas.substr(1).erase(k - 1, 1))});
      }
      return sign * sum;
    }
  }
  return of_distinct_momenta(loop);
}

Scalar DiracTraces::of_distinct_momenta(const GammaString& loop) {
  const Labels& p = loop.gammas;
  if (p.empty()) return algebra_->number(4);
  Scalar sum;
  if (!loop.gamma5) {
    for (std::size_t k = 1; k < p.size(); ++k) {
      sum += RealScalar(k % 2 == 1 ? 1 : -1) * algebra_->dot(p[0], p[k]) *
             of({with_gammas(loop, p.substr(1).erase(k - 1, 1))});
    }
    return sum;
  }
  for (std::size_t k = 0; k < p.size(); ++k) {
    const std::vector<Label> parts = labels::leg_momenta(p[k]);
    if (parts.size() == 1) continue;
    for (const Label part : parts) {
      sum += of({with_gammas(loop, Labels(p).replace(k, 1, 1, part))});
    }
    return sum;
  }
  // The basis has at most five momenta and the length is even, so four are left here.
  static_assert(limits::trace_legs <= 6, "six distinct momenta would need a longer formula");
  return {RealScalar(0), algebra_->number(4) * epsilon(p)};
}

RealScalar DiracTraces::epsilon(Labels momenta) {
  const int sign = permutation_sign(momenta);
  std::ranges::sort(momenta);
  const auto [entry, is_new] = epsilons_.try_emplace(momenta);
  if (is_new) {
    ScalarInput input{.kind = ScalarInput::Kind::epsilon};
    for (const Label p : momenta) input.legs.push_back(labels::leg_of(p));
    entry->second = algebra_->recorder().input(input);
  }
  return RealScalar(sign) * entry->second;
}

}  // namespace helicheck
