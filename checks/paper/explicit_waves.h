#pragma once

#include "checks/paper/draws.h"
#include "numeric/blocks/lines.h"

/// The spinors and modes of the blocks, written out in components from their definitions.
namespace helicheck::blocks {

/// Components as in LegArgument::wave. A matrix is listed row by row.
using Wave = Numbers;
using Waves = std::vector<Wave>;

Wave wave_of(const ExplicitSpinor& components);
/// Four components, from `start` on.
ExplicitVector vector_of(const Wave& wave, int start = 0);

Wave scaled(const Number& factor, Wave wave);
Waves conjugated(Waves waves);
/// The sum of the outer products a[k] b[k].
Wave outer_sum(const Waves& a, const Waves& b);

using DiracOperator = std::function<ExplicitSpinor(const ExplicitSpinor&)>;

Wave matrix_of(const DiracOperator& matrix);
ExplicitSpinor row_after(const ExplicitSpinor& row, const DiracOperator& matrix);
ExplicitSpinor dirac_adjoint(const ExplicitSpinor& column);
DiracOperator slash_plus(const ExplicitVector& p, const Number& mass);

/// -eta + p p/m^2
Wave vector_numerator(const FourVector<Mp>& p, const Number& inverse_mass2);
/// B of [Gleisberg:2003] section 2.5.
Wave tensor_numerator(const FourVector<Mp>& p, const Number& inverse_mass2);
/// The sum over spin-2 states that goes with a sum over so many `states` of a vector.
Wave traceless_square(const Wave& vector, int states);

enum class Side : std::uint8_t { column, row };

/// [Gleisberg:2003] section 2.1
class ExplicitWaves {
 public:
  explicit ExplicitWaves(const Frame<Mp>& frame);

  const ExplicitSpinor& w(int lambda) const { return w_[lambda > 0]; }
  /// These read only the momentum, the mass and lambda.
  ExplicitSpinor u(const Spinor<Mp>& spinor) const;
  ExplicitSpinor u_bar(const Spinor<Mp>& spinor) const;

  /// ubar [c_L P_L + c_R P_R] u
  Number scalar(const FermionLine<Mp>& line) const;
  /// ubar gamma^mu [c_L P_L + c_R P_R] u
  ExplicitVector current(const FermionLine<Mp>& line) const;

  /// A wave for each mode. Tensors are symmetrised.
  Waves of(const Modes<Mp>& modes, Side side = Side::column) const;
  /// A wave for each row of the weights.
  Waves states(const Line<Mp>& line, Side side = Side::column) const;

 private:
  Number eta(const Spinor<Mp>& spinor) const;
  ExplicitSpinor coupled(const FermionLine<Mp>& line) const;

  FourVector<Mp> k0_;
  std::array<ExplicitSpinor, 2> w_;
};

}  // namespace helicheck::blocks
