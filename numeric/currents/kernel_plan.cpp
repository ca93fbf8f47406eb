#include "numeric/currents/kernel_plan.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "model/four_vector.h"

namespace helicheck {
namespace {

using Operand = KernelPlan::Operand;
using Monomial = KernelPlan::Monomial;

/// A monomial under construction holds operands, which count from 0, and these placeholders.
constexpr int open_index = -1;
constexpr int hole = -2;
constexpr int tensor_index(int leg, int which) { return -10 - 2 * leg - which; }
constexpr int first_dummy = -1000;

template <class Visit>
void for_each_index(Monomial& monomial, const Visit& visit) {
  for (auto& pair : monomial.dots) std::ranges::for_each(pair, visit);
  for (auto& four : monomial.epsilons) std::ranges::for_each(four, visit);
  std::ranges::for_each(monomial.gammas, visit);
}

void rename(Monomial& monomial, int from, int to) {
  for_each_index(monomial, [&](int& index) { index = index == from ? to : index; });
}

class Planner {
 public:
  Planner(const std::vector<Spin>& spins, int own_leg) : spins_(spins), own_leg_(own_leg) {}

  void add(const LorentzStructure& structure) {
    std::vector<Monomial> drafts;
    drafts.reserve(structure.size());
    for (const LorentzTerm& term : structure) drafts.push_back(draft(term));
    plan_.monomials.emplace_back();
    for (Monomial& merged : with_merged_momenta(std::move(drafts))) resolve(std::move(merged));
  }

  KernelPlan take() { return std::move(plan_); }

 private:
  int operand(Operand wanted) {
    const auto found = std::ranges::find(plan_.operands, wanted);
    if (found != plan_.operands.end()) return static_cast<int>(found - plan_.operands.begin());
    plan_.operands.push_back(std::move(wanted));
    return static_cast<int>(plan_.operands.size()) - 1;
  }

  int index_of(const Slot& slot) {
    if (slot.kind == Slot::Kind::dummy)
      return first_dummy - 2 * std::abs(slot.number) - (slot.number < 0 ? 1 : 0);
    if (slot.kind == Slot::Kind::momentum) {
      std::vector<Rational> weights(spins_.size(), 0);
      weights[slot.number] = 1;
      return operand({.kind = Operand::Kind::momentum, .weights = std::move(weights)});
    }
    if (slot.number == own_leg_) return open_index;
    if (spins_[slot.number] == Spin::tensor) return tensor_index(slot.number, slot.which);
    return operand({Operand::Kind::wave, slot.number});
  }

  Monomial draft(const LorentzTerm& term) {
    Monomial monomial{term.coefficient};
    for (int leg = 0; leg < std::ssize(spins_); ++leg) {
      if (spins_[leg] == Spin::scalar && leg != own_leg_) monomial.scalars.push_back(leg);
      if (spins_[leg] == Spin::fermion) monomial.chain = term.chains.front().chirality;
    }
    for (const auto& [a, b] : term.dots) monomial.dots.push_back({index_of(a), index_of(b)});
    for (const auto& [a, b, c, d] : term.epsilons)
      monomial.epsilons.push_back({index_of(a), index_of(b), index_of(c), index_of(d)});
    for (const DiracChain& chain : term.chains) {
      for (const Slot& slot : chain.gammas) monomial.gammas.push_back(index_of(slot));
    }
    if (monomial.gammas.size() == 1 && spins_[own_leg_] != Spin::fermion) {
      monomial.dots.push_back(
          {operand({Operand::Kind::current, static_cast<int>(term.chains.front().chirality)}),
           monomial.gammas[0]});
      monomial.gammas.clear();
      monomial.chain.reset();
    }
    return monomial;
  }

  /// Turns X(p1) - X(p2) into X(p1 - p2), which halves the work of a triple vertex.
  std::vector<Monomial> with_merged_momenta(std::vector<Monomial> drafts) {
    std::vector<Monomial> result;
    std::vector<std::pair<Monomial, std::vector<Rational>>> groups;
    const auto shape = [](const Monomial& m) {
      return std::tie(m.dots, m.epsilons, m.chain, m.gammas);
    };
    for (Monomial& monomial : drafts) {
      std::vector<int> momenta;
      for_each_index(monomial, [&](int index) {
        if (index >= 0 && plan_.operands[index].kind == Operand::Kind::momentum)
          momenta.push_back(index);
      });
      if (momenta.size() != 1) {
        result.push_back(std::move(monomial));
        continue;
      }
      rename(monomial, momenta[0], hole);
      for (auto& pair : monomial.dots) std::ranges::sort(pair);
      std::ranges::sort(monomial.dots);
      auto group = std::ranges::find_if(
          groups, [&](const auto& other) { return shape(other.first) == shape(monomial); });
      if (group == groups.end())
        group = groups.emplace(groups.end(), monomial, std::vector<Rational>(spins_.size(), 0));
      for (std::size_t leg = 0; leg < spins_.size(); ++leg) {
        group->second[leg] += monomial.coefficient * plan_.operands[momenta[0]].weights[leg];
      }
    }
    for (auto& [monomial, weights] : groups) {
      const auto leading =
          std::ranges::find_if(weights, [](const Rational& weight) { return weight != 0; });
      if (leading == weights.end()) continue;
      monomial.coefficient = *leading;
      for (Rational& weight : weights) weight /= monomial.coefficient;
      rename(monomial, hole, operand({.kind = Operand::Kind::momentum, .weights = weights}));
      result.push_back(std::move(monomial));
    }
    return result;
  }

  /// Writes out a sum over an index: `insert` puts an axis into a copy of the monomial.
  template <class Insert>
  void sum_over_axes(const Monomial& monomial, const Insert& insert) {
    for (int mu = 0; mu < 4; ++mu) {
      Monomial term = monomial;
      term.coefficient *= metric(mu);
      insert(term, operand({Operand::Kind::axis, mu}));
      resolve(std::move(term));
    }
  }

  /// Gives false if no index of the tensor meets an operand or the other index.
  bool contract_tensor(Monomial& monomial, int leg) {
    const std::array indices{tensor_index(leg, 0), tensor_index(leg, 1)};
    for (auto pair = monomial.dots.begin(); pair != monomial.dots.end(); ++pair) {
      const auto [low, high] = std::pair<int, int>(std::minmax((*pair)[0], (*pair)[1]));
      const bool is_trace = low == indices[1] && high == indices[0];
      if (!is_trace && (high < 0 || (low != indices[0] && low != indices[1]))) continue;
      monomial.dots.erase(pair);
      if (is_trace) {
        monomial.scalars.push_back(leg);
      } else {
        rename(monomial, indices[0] + indices[1] - low,
               operand({Operand::Kind::contracted, leg, high}));
      }
      return true;
    }
    return false;
  }

  /// Removes one placeholder after the other.
  void resolve(Monomial monomial) {
    int lowest = 0;
    for_each_index(monomial, [&](int index) { lowest = std::min(lowest, index); });
    if (lowest <= first_dummy) {
      return sum_over_axes(monomial, [&](Monomial& term, int axis) { rename(term, lowest, axis); });
    }
    if (lowest < hole) {
      const int leg = (tensor_index(0, 0) - lowest) / 2;
      if (contract_tensor(monomial, leg)) return resolve(std::move(monomial));
      return sum_over_axes(monomial, [&](Monomial& term, int axis) {
        rename(term, tensor_index(leg, 0), axis);
        rename(term, tensor_index(leg, 1), operand({Operand::Kind::contracted, leg, axis}));
      });
    }
    std::erase_if(monomial.dots, [&](const std::array<int, 2>& pair) {
      const auto [low, high] = std::minmax(pair[0], pair[1]);
      if (low == open_index && high != open_index) monomial.open.push_back(high);
      return low == open_index;
    });
    lowest = 0;
    for_each_index(monomial, [&](int index) { lowest = std::min(lowest, index); });
    if (lowest == 0) return plan_.monomials.back().push_back(std::move(monomial));
    sum_over_axes(monomial, [](Monomial& term, int axis) {
      bool done = false;
      for_each_index(term, [&](int& index) {
        if (index == open_index && !std::exchange(done, true)) index = axis;
      });
      term.open.push_back(axis);
    });
  }

  const std::vector<Spin>& spins_;
  int own_leg_;
  KernelPlan plan_;
};

}  // namespace

KernelPlan plan_kernel(const std::vector<Spin>& spins, int own_leg,
                       const std::vector<const LorentzStructure*>& structures) {
  Planner planner(spins, own_leg);
  for (const LorentzStructure* structure : structures) planner.add(*structure);
  return planner.take();
}

}  // namespace helicheck
