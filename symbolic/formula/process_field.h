#pragma once

#include <functional>

#include "model/values.h"
#include "symbolic/algebra/fraction.h"
#include "symbolic/traces/invariants.h"

namespace helicheck {

/// How far the definitions of derived parameters are put in.
enum class Expansion : std::uint8_t {
  /// Where they need no function and no nested root, and are not a mass or a width.
  readable,
  /// As readable, and a tower sum that is not the exact one is written out.
  with_towers,
  /// All of them.
  full,
};

struct FieldOptions {
  Expansion expansion = Expansion::readable;
  /// The physical point that gives each root its sign; a typical one if it is empty.
  Momenta<Mp> point = {};
  /// The sign of a tower sum is a symbol whose square is 1, and not its value.
  bool symbolic_sign = false;
};

/// The rational functions, with square roots, of the invariants of a process and the parameters of
/// its model. What the algebra cannot see into, such as a logarithm, becomes a further variable.
/// A numerical sample, at a physical point and the present parameters, gives each root its sign.
class ProcessField {
 public:
  using Value = Complex<Fraction>;

  /// Calls `work` with a field that has enough variables, which may take several attempts.
  static void open(const Model& model, const Process& process, const FieldOptions& options,
                   const std::function<void(ProcessField&)>& work);

  FractionField& fractions() { return fractions_; }
  const Invariants& invariants() const { return invariants_; }

  /// An unknown name or function is an InputError.
  Value of(const Expr& formula);
  /// D(p^2), or ReD(p^2) + i ImD(p^2) where it can be complex. p^2 must be an invariant.
  Value tower(const Fraction& p2);

  /// 1/x. For a sum with an invariant in it, that is a variable of its own until resolved() is
  /// called: polynomials in such variables stay small where a common denominator would not.
  Fraction deferred_reciprocal(const Fraction& x);
  /// Over one denominator, and cancelled.
  Fraction resolved(const Fraction& fraction) const;
  /// Nothing if that takes more terms on the way.
  std::optional<Fraction> resolved(Fraction fraction, std::size_t most_terms) const;
  bool is_deferred(int variable) const { return deferred_.contains(variable); }

  /// Polynomials that vanish, one for each invariant that is not independent.
  const std::vector<Polynomial>& relations() const { return relations_; }
  bool is_invariant(int variable) const { return variable < invariant_count_; }
  bool has_invariant(const Polynomial& polynomial) const;
  /// An invariant, a propagator, a mass or a width, and so no coupling.
  bool is_kinematic(int variable) const;

  /// Whether a root or a conditional so far took a branch that may be wrong at other momenta.
  bool has_branches() const { return !conditions_.empty(); }
  /// Where two points give the same list, the results so far hold at both or at neither.
  std::vector<bool> branches_at(const Momenta<Mp>& momenta);
  std::vector<bool> branches_at_sample() { return branches_in(sample_point_); }

 private:
  /// The value of each invariant.
  using InvariantValues = std::map<std::string, Mp>;
  struct Opaque {
    std::string function;
    std::vector<Value> arguments;
    Value value;
  };

  ProcessField(const Model& model, const Process& process, const FieldOptions& options,
               int capacity);

  Fraction new_variable(const Expr& meaning, const Mp& sample);
  Complex<Mp> value_at(const InvariantValues& point, const Expr& formula);
  Complex<Mp> sample(const Expr& formula) { return value_at(sample_point_, formula); }
  std::vector<bool> branches_in(const InvariantValues& point);
  void note_condition(const Expr& condition);
  Value root(const Fraction& radicand);
  Value symbol(const std::string& name);
  Value parameter(const Parameter& parameter);
  int root_depth(const Expr& formula) const;
  Value sum(const std::vector<Expr>& terms, std::size_t from, std::size_t to);
  Value power(const Expr& formula);
  Value call(const Expr& formula);
  /// A variable for what the algebra cannot see into, or two if it is complex.
  Value opaque(const Expr& formula);

  const Model& model_;
  const Process& process_;
  Expansion expansion_;
  bool symbolic_sign_;
  Invariants invariants_;
  Values values_;
  InvariantValues sample_point_;
  std::vector<Expr> conditions_;
  std::set<std::string> masses_and_widths_;
  /// How deep the roots are nested in each parameter that is written out.
  std::map<std::string, int> root_depths_;

  FractionField fractions_;
  int invariant_count_ = 0;
  std::vector<Polynomial> relations_;
  std::map<std::string, Value> symbols_;
  std::map<std::string, Value> towers_;
  std::vector<Opaque> opaque_;
  std::map<int, Fraction> deferred_;
};

}  // namespace helicheck
