#pragma once

#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "model/model.h"

/// The Lorentz structure of a vertex with one leg left open, rewritten once so that no index is
/// left: every slot of a metric, an epsilon or a gamma matrix holds a plain four-vector, an
/// operand. A Kernel then only has to multiply. For the triple-gluon vertex the plan is the
/// familiar
///
///     (J1.J2) (p1 - p2)^mu + (J1.(p2 - p3)) J2^mu + (J2.(p3 - p1)) J1^mu
namespace helicheck {

/// A position in KernelPlan::operands.
struct Operand {
  int position = 0;
  auto operator<=>(const Operand&) const = default;
};

/// The spinor at a leg. At spin 3/2 it is psi^mu a_mu, with a = `along`.
struct SpinorOfLeg {
  int leg = 0;
  std::optional<Operand> along = {};
  auto operator<=>(const SpinorOfLeg&) const = default;
};

/// One product of a structure. `Index` is what stands in its slots.
template <class Index>
struct KernelMonomial {
  /// bar(row^c) gamma ... projector column
  struct Chain {
    SpinorOfLeg row;
    SpinorOfLeg column;
    std::vector<Index> gammas;
    Chirality chirality;
    bool operator==(const Chain&) const = default;
  };

  /// With the sign that brings the spinors from the order of the legs into that of the chains.
  Rational coefficient;
  std::vector<int> scalar_legs = {};
  /// Spin-2 legs whose trace is a factor.
  std::vector<int> traced_legs = {};
  std::vector<std::array<Index, 2>> dots = {};
  std::vector<std::array<Index, 4>> epsilons = {};
  /// The open leg, if it is a fermion, is the row of the first.
  std::vector<Chain> chains = {};
  /// The vectors that carry the open Lorentz indices. None at spin 2 stands for the metric.
  std::vector<Operand> open = {};
};

struct KernelPlan {
  /// The wave of the vector at a leg.
  struct Polarisation {
    int leg;
    bool operator==(const Polarisation&) const = default;
  };
  /// With one weight for each leg of the vertex.
  struct MomentumSum {
    std::vector<Rational> weights;
    bool operator==(const MomentumSum&) const = default;
  };
  /// A unit vector, for an index that has to be summed in components.
  struct Axis {
    int mu;
    bool operator==(const Axis&) const = default;
  };
  /// h^{mu nu} a_nu, with the spin-2 wave at a leg.
  struct ContractedTensor {
    int leg;
    Operand a;
    bool operator==(const ContractedTensor&) const = default;
  };
  /// bar(row^c) gamma^mu projector column, of two spin-1/2 legs.
  struct FermionCurrent {
    int row;
    int column;
    Chirality chirality;
    bool operator==(const FermionCurrent&) const = default;
  };
  using Recipe = std::variant<Polarisation, MomentumSum, Axis, ContractedTensor, FermionCurrent>;
  using Monomial = KernelMonomial<Operand>;

  /// Each comes after those that it uses.
  std::vector<Recipe> operands;
  /// By LorentzStructure, in the order given.
  std::vector<std::vector<Monomial>> monomials;
};

KernelPlan plan_kernel(const std::vector<Spin>& spins, int open_leg,
                       const std::vector<const LorentzStructure*>& structures);

}  // namespace helicheck
