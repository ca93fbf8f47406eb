#pragma once

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "symbolic/traces/scalar_program.h"

namespace helicheck {

/// The invariants of a process of up to five legs. With k the momenta taken as incoming,
/// sij = (ki + kj)^2; s, t and u are s12, s13 and s14. With five legs there is also
/// eps1234 = epsilon(p1, p2, p3, p4) of the physical momenta.
class Invariants {
 public:
  struct Invariant {
    std::string name;
    int first;
    int second;
    /// In the independent invariants and the masses.
    Expr value;

    bool independent() const { return value == Expr::symbol(name); }
  };

  /// More legs are Unsupported. The model and the process must outlive it.
  Invariants(const Model& model, const Process& process);

  /// Those that formulas are written in, the independent ones first.
  const std::vector<Invariant>& all() const { return list_; }
  const Expr& mass(int leg) const { return model_->particles[process_->particles[leg]].mass; }
  /// ki.kj in the independent invariants and the masses.
  Expr dot(int i, int j) const;

  const std::string& epsilon_name() const { return epsilon_name_; }
  /// epsilon of four incoming momenta, as a multiple of the symbol epsilon_name().
  Expr epsilon(std::vector<int> legs) const;
  /// The square of that symbol: minus the Gram determinant.
  Expr epsilon_squared() const;

  /// The input of a program is the real or the imaginary part of this.
  Expr formula_of(const ScalarInput& input) const;

  /// The value of any name of an invariant that a user may write, such as s34 or eps1235.
  std::optional<Expr> named(const std::string& name) const;
  /// "(p1 - p3)^2"
  std::string definition(const Invariant& invariant) const;

  /// Of all() and of epsilon_name(), at the working precision.
  std::map<std::string, Mp> values(const Momenta<Mp>& momenta) const;
  /// Some physical point, far above the threshold where the process has the choice.
  Momenta<Mp> sample_point() const;

 private:
  /// A name that no parameter of the model has.
  std::string unused(std::string name) const;
  std::string name_of(int i, int j) const;
  Expr pair_mass_squared(int i, int j) const;
  int direction(int leg) const { return process_->is_incoming(leg) ? 1 : -1; }

  const Model* model_;
  const Process* process_;
  /// The independent invariants are those of the pairs of these legs, but for the last pair.
  std::vector<int> basis_;
  std::vector<Invariant> list_;
  std::string epsilon_name_;
};

}  // namespace helicheck
