#include "symbolic/dirac_trace.h"

#include <algorithm>
#include <bit>

namespace helicheck {
namespace {

std::string reversed(std::string gammas) {
  std::ranges::reverse(gammas);
  return gammas;
}

/// Starts the loop at `position`, and gives the sign from passing gamma5.
int rotate(Chain& loop, std::size_t position) {
  std::ranges::rotate(loop.gammas, loop.gammas.begin() + static_cast<long>(position));
  return loop.gamma5 && position % 2 == 1 ? -1 : 1;
}

Chain with_gammas(const Chain& loop, std::string gammas) {
  return {.gamma5 = loop.gamma5, .gammas = std::move(gammas)};
}

}  // namespace

Scalar DiracTraces::of(Chains loops) {
  const auto vanishes = [](const Chain& loop) {
    return loop.gammas.size() % 2 == 1 || (loop.gamma5 && loop.gammas.size() < 4);
  };
  if (std::ranges::any_of(loops, vanishes)) return 0;
  name_dummies(loops);
  if (const auto found = known_.find(loops); found != known_.end()) return found->second;
  const Scalar value = computed(loops);
  return known_[std::move(loops)] = value;
}

Scalar DiracTraces::computed(const Chains& loops) {
  for (std::size_t which = 0; which < loops.size(); ++which) {
    const std::string& gammas = loops[which].gammas;
    for (std::size_t from = 0; from < gammas.size(); ++from) {
      if (labels::is_momentum(gammas[from])) continue;
      const std::size_t to = gammas.find(gammas[from], from + 1);
      return to == std::string::npos ? contracted_between(loops, which, from)
                                     : contracted_within(loops, which, from, to);
    }
  }
  if (loops.size() == 1) return of_momenta(loops[0]);
  Scalar product = algebra_->number(1);
  for (const Chain& loop : loops) product *= of({loop});
  return product;
}

/// g^mu g_mu = 4; for S of odd length, g^mu S g_mu = -2 S^R and g^mu S a g_mu = 2 (a S + S^R a).
Scalar DiracTraces::contracted_within(const Chains& loops, std::size_t which, std::size_t from,
                                      std::size_t to) {
  const auto with = [&](const std::string& middle) {
    Chains shorter = loops;
    shorter[which].gammas.replace(from, to + 1 - from, middle);
    return of(std::move(shorter));
  };
  std::string inner = loops[which].gammas.substr(from + 1, to - from - 1);
  if (inner.empty()) return algebra_->number(4) * with("");
  if (inner.size() % 2 == 1) return algebra_->number(-2) * with(reversed(inner));
  const Label a = inner.back();
  inner.pop_back();
  const Scalar first = with(a + inner);
  return algebra_->number(2) * (first + with(reversed(inner) + a));
}

/// Chisholm: g_mu Tr(g^mu S) = 2 (S + S^R), and g_mu Tr(g^mu S gamma5) = 2 (S - S^R) gamma5.
Scalar DiracTraces::contracted_between(const Chains& loops, std::size_t which,
                                       std::size_t position) {
  Chains others = loops;
  others.erase(others.begin() + static_cast<long>(which));
  Chain opened = loops[which];
  int sign = rotate(opened, position);
  const Label index = opened.gammas[0];
  const std::string s = opened.gammas.substr(1);

  Chain& host = *std::ranges::find_if(
      others, [&](const Chain& loop) { return loop.gammas.find(index) != std::string::npos; });
  sign *= rotate(host, host.gammas.find(index) + 1);
  const std::string before = host.gammas.substr(0, host.gammas.size() - 1);
  host.gamma5 = host.gamma5 != opened.gamma5;
  host.gammas = before + s;
  const Scalar forward = of(others);
  host.gammas = before + reversed(s);
  const Scalar backward = of(others);
  return algebra_->number(2 * sign) * (opened.gamma5 ? forward - backward : forward + backward);
}

/// Anticommutes the closest two equal momenta towards each other.
Scalar DiracTraces::of_momenta(const Chain& loop) {
  const std::size_t length = loop.gammas.size();
  for (std::size_t distance = 1; 2 * distance <= length; ++distance) {
    for (std::size_t start = 0; start < length; ++start) {
      const Label p = loop.gammas[start];
      if (p != loop.gammas[(start + distance) % length]) continue;
      Chain rotated = loop;
      const Wire sign(rotate(rotated, start));
      Scalar sum;
      for (std::size_t k = 1; k <= distance; ++k) {
        const Wire weight = algebra_->number((k % 2 == 1 ? 1 : -1) * (k == distance ? 1 : 2)) *
                            algebra_->dot(p, rotated.gammas[k]);
        if (weight.is_zero()) continue;
        sum += weight * of({with_gammas(loop, rotated.gammas.substr(1).erase(k - 1, 1))});
      }
      return sign * sum;
    }
  }
  return of_distinct_momenta(loop);
}

Scalar DiracTraces::of_distinct_momenta(const Chain& loop) {
  const std::string& p = loop.gammas;
  if (p.empty()) return algebra_->number(4);
  Scalar sum;
  if (!loop.gamma5) {
    for (std::size_t k = 1; k < p.size(); ++k) {
      sum += Wire(k % 2 == 1 ? 1 : -1) * algebra_->dot(p[0], p[k]) *
             of({with_gammas(loop, p.substr(1).erase(k - 1, 1))});
    }
    return sum;
  }
  for (std::size_t k = 0; k < p.size(); ++k) {
    const std::vector<Label> parts = basis_momenta(p[k]);
    if (parts.size() == 1) continue;
    for (const Label part : parts) {
      sum += of({with_gammas(loop, std::string(p).replace(k, 1, 1, part))});
    }
    return sum;
  }
  static_assert(limits::trace_legs <= 6, "six distinct momenta would need a longer formula");
  return {Wire(0), algebra_->number(4) * epsilon(p)};
}

Wire DiracTraces::epsilon(std::string momenta) {
  int sign = 1;
  for (std::size_t k = 0; k < momenta.size(); ++k) {
    for (std::size_t l = 0; l < k; ++l) sign = momenta[l] > momenta[k] ? -sign : sign;
  }
  std::ranges::sort(momenta);
  const auto [entry, is_new] = epsilons_.try_emplace(momenta);
  if (is_new) {
    Leaf leaf{.kind = Leaf::Kind::epsilon};
    for (const Label p : momenta) leaf.legs.push_back(std::countr_zero(static_cast<LegSet>(p)));
    entry->second = algebra_->circuit().leaf(leaf);
  }
  return Wire(sign) * entry->second;
}

}  // namespace helicheck
