#include "symbolic/traces/epsilon_identities.h"

#include <algorithm>

namespace helicheck {
namespace {

bool is_epsilon(const GammaString& chain) {
  return chain.row == GammaString::closed && chain.gamma5 && chain.gammas.size() == 4;
}

/// Chisholm: g_mu Tr(g^mu S) = 2 (S + S^R), and g_mu Tr(g^mu S gamma5) = 2 (S - S^R) gamma5.
/// `loop` is g^mu S, and g_mu stands at `position` in chain `host` of `rest`.
Tensor inserted(const GammaString& loop, Term rest, std::size_t host, std::size_t position,
                RealScalar factor) {
  GammaString& chain = rest.chains[host];
  std::string s = loop.gammas.substr(1);
  if (loop.gamma5 && (chain.gammas.size() - position) % 2 == 0) factor = -factor;
  chain.gamma5 = chain.gamma5 != loop.gamma5;
  Tensor sum;
  chain.gammas.replace(position, 1, s);
  add_term(sum, rest, factor);
  std::ranges::reverse(s);
  chain.gammas.replace(position, s.size(), s);
  add_term(sum, rest, loop.gamma5 ? -factor : factor);
  return sum;
}

}  // namespace

int permutation_sign(const std::string& labels) {
  int sign = 1;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    for (std::size_t l = 0; l < k; ++l) sign = labels[l] > labels[k] ? -sign : sign;
  }
  return sign;
}

int rotate(GammaString& loop, std::size_t position) {
  std::ranges::rotate(loop.gammas, loop.gammas.begin() + static_cast<long>(position));
  return loop.gamma5 && position % 2 == 1 ? -1 : 1;
}

/// Tr(a1..a4 gamma5) Tr(b1..b4 gamma5) = 16 det(ai.bj)
std::optional<Tensor> with_epsilons_paired(const GammaStrings& chains, TensorAlgebra& algebra) {
  if (std::ranges::count_if(chains, is_epsilon) < 2) return std::nullopt;
  GammaStrings rest = chains;
  std::array<std::string, 2> slots;
  for (std::string& taken : slots) {
    const auto found = std::ranges::find_if(rest, is_epsilon);
    taken = found->gammas;
    rest.erase(found);
  }
  Tensor sum;
  std::string order{0, 1, 2, 3};
  do {
    // The metrics wait in a chain of their own, where each can meet the indices of the others.
    Term term{.chains = rest};
    std::string& pairs = term.chains.emplace_back().gammas;
    for (int k = 0; k < 4; ++k) pairs += {slots[0][k], slots[1][order[k]]};
    RealScalar factor = algebra.number(16 * permutation_sign(order));
    while (!pairs.empty()) {
      const std::string pair = pairs.substr(0, 2);
      pairs.erase(0, 2);
      factor *= algebra.join(term, pair[0], pair[1]);
    }
    term.chains.pop_back();
    add_term(sum, term, factor);
  } while (std::ranges::next_permutation(order).found);
  return sum;
}

std::optional<Tensor> with_loop_opened(const GammaStrings& chains, TensorAlgebra& algebra) {
  for (std::size_t which = chains.size(); which-- > 0;) {
    if (chains[which].row != GammaString::closed) continue;
    const std::string& gammas = chains[which].gammas;
    for (std::size_t from = 0; from < gammas.size(); ++from) {
      if (labels::is_momentum(gammas[from])) continue;
      for (std::size_t host = 0; host < chains.size(); ++host) {
        const std::size_t position = chains[host].gammas.find(gammas[from]);
        if (host == which || position == std::string::npos) continue;
        GammaString loop = chains[which];
        const RealScalar factor = algebra.number(2 * rotate(loop, from));
        Term rest{.chains = chains};
        rest.chains.erase(rest.chains.begin() + static_cast<long>(which));
        return inserted(loop, rest, host < which ? host : host - 1, position, factor);
      }
    }
  }
  return std::nullopt;
}

}  // namespace helicheck
