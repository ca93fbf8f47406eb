#pragma once

#include <functional>

#include "symbolic/algebra/surd.h"
#include "symbolic/traces/invariants.h"
#include "symbolic/traces/scalar_program.h"

namespace helicheck {

/// Runs programs exactly, at a point whose independent invariants are rational. The model and the
/// process must outlive it.
class ExactPoint {
 public:
  /// `draw` gives those invariants, in order. A tower sum has no exact value, so it is drawn too: a
  /// gauge identity must hold whatever that sum is.
  ExactPoint(const Model& model, const Process& process, std::function<Rational()> draw);

  /// The one output of a program.
  Surd value_of(const ScalarProgram& program) { return program.run(*this).front(); }
  Expr to_expr(const Surd& number) const { return field_.to_expr(number); }

  Surd input(const ScalarInput& input);
  static Surd reciprocal(const Surd& x) { return Surd(1) / x; }
  Complex<Surd> tower(const Surd& p2);

 private:
  Invariants invariants_;
  SurdField field_;
  std::function<Rational()> draw_;
  std::vector<std::pair<Surd, Complex<Surd>>> towers_;
};

}  // namespace helicheck
