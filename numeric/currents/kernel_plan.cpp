// A Lorentz term becomes monomials in three steps:
//  1. draft() turns its chains so that the open leg is a row, and puts an operand into each slot
//     that has one: a momentum, a polarisation, or the current of a chain with one gamma matrix.
//  2. with_merged_momenta() adds up terms that differ only in one momentum.
//  3. resolve() removes the other indices one by one. One that meets an operand in a metric is
//     contracted with it; any other is written out as a sum over the four axes.
#include "numeric/currents/kernel_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "model/four_vector.h"

namespace helicheck {
namespace {

/// It stands twice in a monomial.
struct SummedIndex {
  int number;
  auto operator<=>(const SummedIndex&) const = default;
};
/// Of the wave at a spin-3/2 or spin-2 leg.
struct WaveIndex {
  int leg;
  int which;
  auto operator<=>(const WaveIndex&) const = default;
};
/// The place of the one momentum in which some terms differ.
struct MomentumGap {
  auto operator<=>(const MomentumGap&) const = default;
};
/// Of the open leg. The two of spin 2 need not be told apart, since its source is symmetrised.
struct OpenIndex {
  auto operator<=>(const OpenIndex&) const = default;
};

using DraftIndex = std::variant<SummedIndex, WaveIndex, MomentumGap, OpenIndex, Operand>;
using DraftMonomial = KernelMonomial<DraftIndex>;

template <class Visit>
void for_each_index(DraftMonomial& monomial, const Visit& visit) {
  for (auto& pair : monomial.dots) std::ranges::for_each(pair, visit);
  for (auto& four : monomial.epsilons) std::ranges::for_each(four, visit);
  for (auto& chain : monomial.chains) std::ranges::for_each(chain.gammas, visit);
}

void replace_index(DraftMonomial& monomial, const DraftIndex& from, const DraftIndex& to) {
  for_each_index(monomial, [&](DraftIndex& index) { index = index == from ? to : index; });
}

template <class Kind>
DraftIndex* find_index(DraftMonomial& monomial) {
  DraftIndex* found = nullptr;
  for_each_index(monomial, [&](DraftIndex& index) {
    if (found == nullptr && std::holds_alternative<Kind>(index)) found = &index;
  });
  return found;
}

KernelPlan::Monomial with_operands_only(const DraftMonomial& draft) {
  const auto at = [](const DraftIndex& index) { return std::get<Operand>(index); };
  KernelPlan::Monomial monomial{draft.coefficient, draft.scalar_legs, draft.traced_legs};
  monomial.open = draft.open;
  for (const auto& [a, b] : draft.dots) monomial.dots.push_back({at(a), at(b)});
  for (const auto& [a, b, c, d] : draft.epsilons)
    monomial.epsilons.push_back({at(a), at(b), at(c), at(d)});
  for (const auto& [row, column, gammas, chirality] : draft.chains) {
    monomial.chains.push_back({row, column, {}, chirality});
    for (const DraftIndex& index : gammas) monomial.chains.back().gammas.push_back(at(index));
  }
  return monomial;
}

class KernelPlanner {
 public:
  KernelPlanner(const std::vector<Spin>& spins, int open_leg)
      : spins_(spins), open_leg_(open_leg) {}

  void add(const LorentzStructure& structure) {
    std::vector<DraftMonomial> drafts;
    drafts.reserve(structure.size());
    for (const LorentzTerm& term : structure) drafts.push_back(draft(term));
    plan_.monomials.emplace_back();
    for (DraftMonomial& merged : with_merged_momenta(std::move(drafts))) resolve(std::move(merged));
  }

  KernelPlan take() { return std::move(plan_); }

 private:
  Operand operand(KernelPlan::Recipe recipe) {
    const auto position = std::ranges::find(plan_.operands, recipe) - plan_.operands.begin();
    if (position == std::ssize(plan_.operands)) plan_.operands.push_back(std::move(recipe));
    return {static_cast<int>(position)};
  }

  DraftIndex index_of(const Slot& slot) {
    switch (slot.kind) {
      case Slot::Kind::dummy:
        return SummedIndex{slot.number};
      case Slot::Kind::momentum: {
        KernelPlan::MomentumSum sum{std::vector<Rational>(spins_.size(), 0)};
        sum.weights[slot.number] = 1;
        return operand(std::move(sum));
      }
      case Slot::Kind::index:
        break;
    }
    if (slot.number == open_leg_) return OpenIndex();
    if (spins_[slot.number] == Spin::vector) return operand(KernelPlan::Polarisation{slot.number});
    return WaveIndex{slot.number, slot.which};
  }

  /// Puts the chain of the open leg first, with that leg as its row. Gives the sign of this, and of
  /// bringing the other spinors from the order of the legs into that of the chains.
  int orient(std::vector<DiracChain>& chains) const {
    int sign = 1;
    for (DiracChain& chain : chains) {
      if (chain.column == open_leg_) std::tie(sign, chain) = reversed(chain);
      if (chain.row == open_leg_ && &chain != &chains.front()) std::swap(chain, chains.front());
    }
    std::vector<int> ends;
    for (const DiracChain& chain : chains) ends.insert(ends.end(), {chain.row, chain.column});
    for (int leg = 0; leg < std::ssize(spins_); ++leg) {
      if (std::ranges::count(ends, leg) != (is_half_integer(spins_[leg]) ? 1 : 0))
        throw Unsupported("each fermion of a vertex must end exactly one Dirac chain");
    }
    std::erase(ends, open_leg_);
    return sign * sorting_sign(ends);
  }

  DraftMonomial draft(const LorentzTerm& term) {
    std::vector<DiracChain> chains = term.chains;
    DraftMonomial monomial{term.coefficient * orient(chains)};
    for (int leg = 0; leg < std::ssize(spins_); ++leg) {
      if (spins_[leg] == Spin::scalar && leg != open_leg_) monomial.scalar_legs.push_back(leg);
    }
    for (const auto& [a, b] : term.dots) monomial.dots.push_back({index_of(a), index_of(b)});
    for (const auto& [a, b, c, d] : term.epsilons)
      monomial.epsilons.push_back({index_of(a), index_of(b), index_of(c), index_of(d)});
    for (const auto& [row, column, slots, chirality] : chains) {
      std::vector<DraftIndex> gammas;
      gammas.reserve(slots.size());
      for (const Slot& slot : slots) gammas.push_back(index_of(slot));
      if (gammas.size() == 1 && row != open_leg_ && spins_[row] == Spin::fermion &&
          spins_[column] == Spin::fermion) {
        monomial.dots.push_back(
            {operand(KernelPlan::FermionCurrent{row, column, chirality}), gammas[0]});
      } else {
        monomial.chains.push_back({{row}, {column}, std::move(gammas), chirality});
      }
    }
    return monomial;
  }

  /// Turns X(p1) - X(p2) into X(p1 - p2), which halves the work of a triple vertex.
  std::vector<DraftMonomial> with_merged_momenta(std::vector<DraftMonomial> drafts) {
    std::vector<DraftMonomial> result;
    std::vector<std::pair<DraftMonomial, KernelPlan::MomentumSum>> groups;
    const auto shape = [](const DraftMonomial& m) {
      return std::tie(m.dots, m.epsilons, m.chains);
    };
    for (DraftMonomial& monomial : drafts) {
      std::vector<Operand> momenta;
      for_each_index(monomial, [&](const DraftIndex& index) {
        const auto* in_slot = std::get_if<Operand>(&index);
        if (in_slot != nullptr &&
            std::holds_alternative<KernelPlan::MomentumSum>(plan_.operands[in_slot->position]))
          momenta.push_back(*in_slot);
      });
      if (momenta.size() != 1) {
        result.push_back(std::move(monomial));
        continue;
      }
      replace_index(monomial, momenta[0], MomentumGap());
      for (auto& pair : monomial.dots) std::ranges::sort(pair);
      std::ranges::sort(monomial.dots);
      auto group = std::ranges::find_if(
          groups, [&](const auto& other) { return shape(other.first) == shape(monomial); });
      if (group == groups.end())
        group = groups.insert(group, {monomial, {std::vector<Rational>(spins_.size(), 0)}});
      const auto& momentum = std::get<KernelPlan::MomentumSum>(plan_.operands[momenta[0].position]);
      for (std::size_t leg = 0; leg < spins_.size(); ++leg)
        group->second.weights[leg] += monomial.coefficient * momentum.weights[leg];
    }
    for (auto& [monomial, sum] : groups) {
      const auto leading =
          std::ranges::find_if(sum.weights, [](const Rational& weight) { return weight != 0; });
      if (leading == sum.weights.end()) continue;
      monomial.coefficient = *leading;
      for (Rational& weight : sum.weights) weight /= monomial.coefficient;
      replace_index(monomial, MomentumGap(), operand(std::move(sum)));
      result.push_back(std::move(monomial));
    }
    return result;
  }

  /// Contracts one index of a wave with a vector.
  void contract(DraftMonomial& monomial, WaveIndex index, Operand a) {
    if (spins_[index.leg] == Spin::tensor) {
      return replace_index(monomial, WaveIndex{index.leg, 1 - index.which},
                           operand(KernelPlan::ContractedTensor{index.leg, a}));
    }
    for (auto& chain : monomial.chains) {
      if (chain.row.leg == index.leg) chain.row.along = a;
      if (chain.column.leg == index.leg) chain.column.along = a;
    }
  }

  /// Removes a metric that joins an index to an operand, or takes a trace. False if there is none.
  bool contract_a_metric(DraftMonomial& monomial) {
    for (auto pair = monomial.dots.begin(); pair != monomial.dots.end(); ++pair) {
      const auto [low, high] =
          std::pair<DraftIndex, DraftIndex>(std::minmax((*pair)[0], (*pair)[1]));
      const auto* of_wave = std::get_if<WaveIndex>(&low);
      if (std::holds_alternative<SummedIndex>(low) && low != high) {
        monomial.dots.erase(pair);
        replace_index(monomial, low, high);
      } else if (of_wave != nullptr && std::holds_alternative<Operand>(high)) {
        monomial.dots.erase(pair);
        contract(monomial, *of_wave, std::get<Operand>(high));
      } else if (of_wave != nullptr && high == DraftIndex(WaveIndex{of_wave->leg, 1})) {
        monomial.dots.erase(pair);
        monomial.traced_legs.push_back(of_wave->leg);
      } else {
        continue;
      }
      return true;
    }
    return false;
  }

  /// Writes out a sum over an index: `insert` puts an axis into a copy of the monomial.
  template <class Insert>
  void sum_over_axes(const DraftMonomial& monomial, const Insert& insert) {
    for (int mu = 0; mu < 4; ++mu) {
      DraftMonomial term = monomial;
      term.coefficient *= metric(mu);
      insert(term, operand(KernelPlan::Axis{mu}));
      resolve(std::move(term));
    }
  }

  void resolve(DraftMonomial monomial) {
    while (contract_a_metric(monomial)) continue;
    if (const DraftIndex* summed = find_index<SummedIndex>(monomial)) {
      return sum_over_axes(
          monomial, [&](DraftMonomial& term, Operand axis) { replace_index(term, *summed, axis); });
    }
    if (const DraftIndex* of_wave = find_index<WaveIndex>(monomial)) {
      return sum_over_axes(monomial, [&](DraftMonomial& term, Operand axis) {
        replace_index(term, *of_wave, axis);
        contract(term, std::get<WaveIndex>(*of_wave), axis);
      });
    }
    std::erase_if(monomial.dots, [&](const std::array<DraftIndex, 2>& pair) {
      const auto [low, high] = std::minmax(pair[0], pair[1]);
      if (!std::holds_alternative<OpenIndex>(low)) return false;
      if (const auto* carrier = std::get_if<Operand>(&high)) monomial.open.push_back(*carrier);
      return true;
    });
    if (find_index<OpenIndex>(monomial) != nullptr) {
      return sum_over_axes(monomial, [](DraftMonomial& term, Operand axis) {
        *find_index<OpenIndex>(term) = axis;
        term.open.push_back(axis);
      });
    }
    if (plan_.monomials.back().size() == limits::structure_terms) {
      throw Unsupported(fmt::format("a Lorentz structure has more than {} terms in components",
                                    limits::structure_terms));
    }
    plan_.monomials.back().push_back(with_operands_only(monomial));
  }

  const std::vector<Spin>& spins_;
  int open_leg_;
  KernelPlan plan_;
};

}  // namespace

KernelPlan plan_kernel(const std::vector<Spin>& spins, int open_leg,
                       const std::vector<const LorentzStructure*>& structures) {
  KernelPlanner planner(spins, open_leg);
  for (const LorentzStructure* structure : structures) planner.add(*structure);
  return planner.take();
}

}  // namespace helicheck
