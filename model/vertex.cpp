#include "model/vertex.h"

#include <algorithm>

namespace helicheck {
namespace {

/// No formula of a user can spell this name.
constexpr std::string_view momentum_product_name = "p.p";

}  // namespace

Chirality past_a_gamma(Chirality chirality) {
  if (chirality == Chirality::both) return chirality;
  return chirality == Chirality::left ? Chirality::right : Chirality::left;
}

std::pair<int, DiracChain> reversed(const DiracChain& chain) {
  // C gamma^T C^-1 = -gamma, and the projector, which is unchanged, moves back to the right.
  DiracChain turned{
      chain.column, chain.row, {chain.gammas.rbegin(), chain.gammas.rend()}, chain.chirality};
  if (chain.gammas.size() % 2 == 0) return {1, turned};
  turned.chirality = past_a_gamma(chain.chirality);
  return {-1, turned};
}

int sorting_sign(const std::vector<int>& numbers) {
  int sign = 1;
  for (std::size_t later = 0; later < numbers.size(); ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      if (numbers[earlier] > numbers[later]) sign = -sign;
    }
  }
  return sign;
}

std::vector<int> colours_of_legs(ColourFactor::Kind kind) {
  using enum ColourFactor::Kind;
  switch (kind) {
    case triplet_delta:
      return {-3, 3};
    case octet_delta:
      return {8, 8};
    case t:
      return {8, -3, 3};
    case f:
    case d:
      return {8, 8, 8};
    case epsilon:
      return {-3, -3, -3};
    case epsilon_bar:
      return {3, 3, 3};
    case sextet_delta:
      return {-6, 6};
    case t6:
      return {8, -6, 6};
    case k6:
      return {-6, 3, 3};
    case k6_bar:
      return {6, -3, -3};
  }
  return {};
}

Expr momentum_product(int i, int j) {
  return Expr::call(std::string(momentum_product_name), {std::min(i, j), std::max(i, j)});
}

std::optional<std::array<int, 2>> legs_of_momentum_product(const Expr& expr) {
  if (expr.kind() != Expr::Kind::call || expr.name() != momentum_product_name) return std::nullopt;
  return std::array{static_cast<int>(*expr.operands()[0].integer()),
                    static_cast<int>(*expr.operands()[1].integer())};
}

bool has_momenta(const Expr& formula) {
  return legs_of_momentum_product(formula) || std::ranges::any_of(formula.operands(), has_momenta);
}

Expr with_momentum_products(const Expr& formula, const std::function<Expr(int, int)>& product) {
  if (const auto legs = legs_of_momentum_product(formula)) return product((*legs)[0], (*legs)[1]);
  std::vector<Expr> operands;
  operands.reserve(formula.operands().size());
  for (const Expr& operand : formula.operands())
    operands.push_back(with_momentum_products(operand, product));
  return with_operands(formula, std::move(operands));
}

}  // namespace helicheck
