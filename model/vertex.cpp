#include "model/vertex.h"

namespace helicheck {
namespace {

/// No formula of a user can spell this name.
constexpr std::string_view momentum_product_name = "p.p";

}  // namespace

std::pair<int, DiracChain> reversed(const DiracChain& chain) {
  // C gamma^T C^-1 = -gamma, and the projector, which is unchanged, moves back to the right.
  DiracChain turned{
      chain.column, chain.row, {chain.gammas.rbegin(), chain.gammas.rend()}, chain.chirality};
  if (chain.gammas.size() % 2 == 0) return {1, turned};
  if (chain.chirality != Chirality::both)
    turned.chirality = chain.chirality == Chirality::left ? Chirality::right : Chirality::left;
  return {-1, turned};
}

Expr momentum_product(int i, int j) {
  return Expr::call(std::string(momentum_product_name), {std::min(i, j), std::max(i, j)});
}

std::optional<std::array<int, 2>> legs_of_momentum_product(const Expr& expr) {
  if (expr.kind() != Expr::Kind::call || expr.name() != momentum_product_name) return std::nullopt;
  return std::array{static_cast<int>(*expr.operands()[0].integer()),
                    static_cast<int>(*expr.operands()[1].integer())};
}

}  // namespace helicheck
