#include "symbolic/lagrangian/tensor_product.h"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "symbolic/lagrangian/monomial.h"

namespace helicheck::lag {
namespace {

using TakeProduct = std::function<void(const TensorProduct&, long)>;

void number_dummies(TensorProduct& product) {
  std::map<int, int> numbers;
  for_each_slot(product, [&](Slot& slot) {
    if (slot.kind == Slot::Kind::dummy)
      slot.number =
          numbers.try_emplace(slot.number, static_cast<int>(numbers.size())).first->second;
  });
}

/// Multiplies by the scalar product of two slots that have been taken out. Gives a factor.
long contract_slots(TensorProduct& product, Slot first, Slot second) {
  if (second < first) std::swap(first, second);
  if (second.kind != Slot::Kind::dummy) {
    product.dots.push_back({first, second});
    return 1;
  }
  if (first == second) return 4;
  for_each_slot(product, [&](Slot& slot) {
    if (slot == second) slot = first;
  });
  return 1;
}

void with_projectors(TensorProduct& product, long factor, const TakeProduct& take) {
  const auto plain = std::ranges::find(product.chiralities, Chirality::both);
  if (plain == product.chiralities.end()) return take(product, factor);
  for (const Chirality chirality : {Chirality::left, Chirality::right}) {
    *plain = chirality;
    with_projectors(product, factor, take);
  }
  *plain = Chirality::both;
}

void with_ordered_gammas(TensorProduct product, long factor, const TakeProduct& take) {
  for (std::size_t line = 0; line < product.chains.size(); ++line) {
    std::vector<Slot>& gammas = product.chains[line].gammas;
    const auto first = std::ranges::adjacent_find(gammas, std::greater_equal<>());
    if (first == gammas.end()) continue;
    const Slot a = first[0];
    const Slot b = first[1];
    if (a != b) {
      std::iter_swap(first, first + 1);
      with_ordered_gammas(product, -factor, take);
    }
    gammas.erase(first, first + 2);
    const long contraction = contract_slots(product, a, b);
    return with_ordered_gammas(std::move(product), factor * contraction * (a == b ? 1 : 2), take);
  }
  for (auto& epsilon : product.epsilons) factor *= sort_antisymmetric(epsilon);
  std::ranges::sort(product.epsilons);
  number_dummies(product);
  for (auto& epsilon : product.epsilons) factor *= sort_antisymmetric(epsilon);
  std::ranges::sort(product.dots);
  with_projectors(product, factor, take);
}

}  // namespace

void standard_forms(TensorProduct product, const TakeProduct& take) {
  long sign = 1;
  for (DiracChain& chain : product.chains) {
    if (chain.row < chain.column) continue;
    auto [turn, turned] = reversed(chain);
    chain = std::move(turned);
    sign *= turn;
  }
  std::ranges::sort(product.chains);
  for (DiracChain& chain : product.chains)
    product.chiralities.push_back(std::exchange(chain.chirality, Chirality::both));
  number_dummies(product);
  with_ordered_gammas(std::move(product), sign, take);
}

int standardise(ColourStructure& colour) {
  int sign = 1;
  const auto sort_each = [&] {
    for (ColourFactor& factor : colour) sign *= sort_indices(factor);
  };
  sort_each();
  // The factors are put in order by their legs alone, and the summed indices are named after that.
  std::ranges::sort(colour, {}, [](ColourFactor factor) {
    for (int& index : factor.indices) index = index < 0 ? std::numeric_limits<int>::max() : index;
    return factor;
  });
  std::map<int, int> numbers;
  for (ColourFactor& factor : colour) {
    for (int& index : factor.indices) {
      if (index < 0)
        index = numbers.try_emplace(index, -1 - static_cast<int>(numbers.size())).first->second;
    }
  }
  sort_each();
  return sign;
}

}  // namespace helicheck::lag
