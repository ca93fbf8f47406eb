#pragma once

#include <ginac/ginac.h>

#include <map>
#include <string>

#include "model/lagrangian/theory.h"
#include "model/values.h"

namespace helicheck::lag {

using GiNaC::ex;

/// The coefficients of a Lagrangian as GiNaC sees them: expanded polynomials in atoms and their
/// inverses. An atom is a parameter, or a formula that is no polynomial, such as cos(theta). A
/// complex atom and its conjugate are two atoms.
class Coefficients {
 public:
  struct Atom {
    Expr formula;
    CouplingOrders orders = {};
  };

  /// The theory must outlive this.
  explicit Coefficients(const Theory& theory) : theory_(theory) {}

  ex of(const Expr& formula);
  /// GiNaC's order of terms, and with it the sign of a bracket, changes from run to run. The result
  /// is sorted, and the first term of a bracket in a product is positive.
  Expr formula(const ex& coefficient) const;
  const Atom& atom(const ex& symbol) const { return atoms_.at(symbol); }

  ex conjugate(const ex& coefficient) const;
  CouplingOrders orders(const ex& monomial) const;
  /// Without the terms beyond the theory's highest orders.
  ex truncated(const ex& coefficient) const;

 private:
  ex atom_for(const Expr& formula);
  bool is_complex(const Expr& formula);
  CouplingOrders orders_of(const Expr& formula);

  const Theory& theory_;
  std::map<std::string, ex> symbols_;
  std::map<ex, Atom, GiNaC::ex_is_less> atoms_;
  GiNaC::exmap conjugates_;
  std::map<std::string, bool> complex_parameters_;
  std::map<std::string, CouplingOrders> parameter_orders_;
};

/// The terms of a sum, or the factors of a product; else the expression itself.
GiNaC::exvector terms_of(const ex& sum);
GiNaC::exvector factors_of(const ex& product);
/// {base, exponent} of a factor; an exponent that is not whole stays in the base.
std::pair<ex, int> as_power(const ex& factor);

/// Refuses numbers and exponents beyond the limits.
void require_moderate(const ex& coefficient);

/// {number, rest} of a term.
std::pair<Rational, Expr> split_number(const Expr& term);

}  // namespace helicheck::lag
