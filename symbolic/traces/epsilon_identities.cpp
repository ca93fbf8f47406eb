#include "symbolic/traces/epsilon_identities.h"

#include <algorithm>

namespace helicheck {
namespace {

bool is_epsilon(const GammaString& string) {
  return string.is_trace() && string.gamma5 && string.gammas.size() == 4;
}

/// Chisholm: g_mu Tr(g^mu S) = 2 (S + S^R), and g_mu Tr(g^mu S gamma5) = 2 (S - S^R) gamma5.
/// `loop` is g^mu S, and g_mu stands at `position` in string `host` of `rest`.
Tensor inserted(const GammaString& loop, Term rest, std::size_t host, std::size_t position,
                RealScalar factor) {
  GammaString& string = rest.strings[host];
  Labels s = loop.gammas.substr(1);
  if (loop.gamma5 && (string.gammas.size() - position) % 2 == 0) factor = -factor;
  string.gamma5 = string.gamma5 != loop.gamma5;
  Tensor sum;
  string.gammas.replace(position, 1, s);
  add_term(sum, rest, factor);
  std::ranges::reverse(s);
  string.gammas.replace(position, s.size(), s);
  add_term(sum, rest, loop.gamma5 ? -factor : factor);
  return sum;
}

}  // namespace

/// Tr(a1..a4 gamma5) Tr(b1..b4 gamma5) = 16 det(ai.bj)
std::optional<Tensor> with_epsilons_paired(const GammaStrings& strings, TensorAlgebra& algebra) {
  if (std::ranges::count_if(strings, is_epsilon) < 2) return std::nullopt;
  GammaStrings rest = strings;
  std::array<Labels, 2> slots;
  for (Labels& taken : slots) {
    const auto found = std::ranges::find_if(rest, is_epsilon);
    taken = found->gammas;
    rest.erase(found);
  }
  Tensor sum;
  std::array order{0, 1, 2, 3};
  do {
    // The metrics wait in a string of their own, where each can meet the indices of the others.
    Term term{.strings = rest};
    Labels& pairs = term.strings.emplace_back().gammas;
    for (int k = 0; k < 4; ++k) pairs += {slots[0][k], slots[1][order[k]]};
    RealScalar factor = algebra.number(16 * permutation_sign(order));
    while (!pairs.empty()) {
      const Labels pair = pairs.substr(0, 2);
      pairs.erase(0, 2);
      factor *= algebra.join(term, pair[0], pair[1]);
    }
    term.strings.pop_back();
    add_term(sum, term, factor);
  } while (std::ranges::next_permutation(order).found);
  return sum;
}

std::optional<Tensor> with_loop_opened(const GammaStrings& strings, TensorAlgebra& algebra) {
  for (std::size_t which = strings.size(); which-- > 0;) {
    if (!strings[which].is_trace()) continue;
    const Labels& gammas = strings[which].gammas;
    for (std::size_t from = 0; from < gammas.size(); ++from) {
      if (labels::is_momentum(gammas[from])) continue;
      for (std::size_t host = 0; host < strings.size(); ++host) {
        const std::size_t position = strings[host].gammas.find(gammas[from]);
        if (host == which || position == Labels::npos) continue;
        GammaString loop = strings[which];
        const RealScalar factor = algebra.number(2 * rotate(loop, from));
        Term rest{.strings = strings};
        rest.strings.erase(rest.strings.begin() + static_cast<long>(which));
        return inserted(loop, rest, host < which ? host : host - 1, position, factor);
      }
    }
  }
  return std::nullopt;
}

}  // namespace helicheck
