#pragma once

#include <array>
#include <map>
#include <vector>

#include "symbolic/lagrangian/coefficients.h"

namespace helicheck::lag {

/// A part of a coefficient that has one set of orders, as number * formula.
struct Coupling {
  Rational number = 0;
  Expr formula = 1;
  CouplingOrders orders = {};
  bool operator==(const Coupling&) const = default;
};

/// Puts coefficients into the form in which a table of Feynman rules has them.
///
/// Parameters are related in ways that no polynomial algebra sees: a mixing matrix is unitary, a
/// coupling is a root. Such relations are found at generic values of the inputs, at which a formula
/// that vanishes to 40 digits vanishes identically.
class CouplingWriter {
 public:
  /// Both must outlive this.
  CouplingWriter(const Theory& theory, Coefficients& coefficients);

  /// Nothing for a coefficient that is zero for all values of the inputs.
  const std::vector<Coupling>& couplings(const ex& coefficient);

 private:
  Complex<Mp> value(const ex& monomial, int point);
  bool vanishes(const ex& sum);
  bool is_mixing(const ex& atom) const;
  ex with_unitarity(const ex& sum);
  ex factorised(const ex& sum);
  ex shortest(ex monomial);

  const Theory& theory_;
  Coefficients& coefficients_;
  WorkingPrecision precision_;
  std::array<Parameters, 2> generic_;
  std::array<Values, 2> values_;
  std::array<std::map<ex, Complex<Mp>, GiNaC::ex_is_less>, 2> atom_values_;
  std::map<ex, std::vector<Coupling>, GiNaC::ex_is_less> known_;
};

}  // namespace helicheck::lag
