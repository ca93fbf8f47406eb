#pragma once

#include <functional>

#include "model/vertex.h"
#include "symbolic/traces/scalar_program.h"

/// Formulas that depend on momenta: form factors, and the denominators of custom propagators.
namespace helicheck {

/// The products of the momenta at a vertex.
struct MomentumProducts {
  std::function<RealScalar(int, int)> recorded;
  /// In the masses and the momentum_product()s of the external legs.
  std::function<Expr(int, int)> formula;
};

/// Sums, products and whole powers are recorded step by step, so that a rational form factor is
/// treated like a propagator. Any other function of momenta becomes an input of the program.
Scalar record_formula(const Expr& formula, const MomentumProducts& products,
                      ScalarRecorder& recorder);

}  // namespace helicheck
