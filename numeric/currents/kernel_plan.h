#pragma once

#include <array>
#include <optional>
#include <vector>

#include "model/model.h"

namespace helicheck {

/// A Lorentz structure with one leg left open, rewritten so that every index is contracted with a
/// plain vector: an operand.
struct KernelPlan {
  struct Operand {
    enum class Kind : std::uint8_t {
      wave,        ///< of the vector at leg `number`
      momentum,    ///< with one weight for each leg
      axis,        ///< the unit vector along `number`
      contracted,  ///< the tensor at leg `number` with the operand `inner`
      current,     ///< of the two fermions, with Chirality `number`
    };
    Kind kind;
    int number = 0;
    int inner = 0;
    std::vector<Rational> weights = {};
    bool operator==(const Operand&) const = default;
  };

  struct Monomial {
    Rational coefficient;
    /// Legs whose Wave::scalar is a factor.
    std::vector<int> scalars = {};
    std::vector<std::array<int, 2>> dots = {};
    std::vector<std::array<int, 4>> epsilons = {};
    /// Set if there is a Dirac chain that has not become a current.
    std::optional<Chirality> chain = {};
    std::vector<int> gammas = {};
    /// What the open indices are contracted with. None at spin 2 stands for the metric.
    std::vector<int> open = {};
  };

  /// Each comes after its inner operand.
  std::vector<Operand> operands;
  /// By LorentzStructure, in the order given.
  std::vector<std::vector<Monomial>> monomials;
};

KernelPlan plan_kernel(const std::vector<Spin>& spins, int own_leg,
                       const std::vector<const LorentzStructure*>& structures);

}  // namespace helicheck
