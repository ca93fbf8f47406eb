#pragma once

#include <array>
#include <vector>

#include "base/random.h"
#include "model/four_vector.h"
#include "model/model.h"
#include "model/values.h"

/// Feynman rules evaluated the plainest way: with explicit Dirac and Gell-Mann matrices, at the
/// working precision. Slow, and shared with no route.
namespace helicheck {

using ExplicitVector = FourVector<Complex<Mp>>;
/// A row or a column in the chiral representation, left-handed components first.
using ExplicitSpinor = std::array<Complex<Mp>, 4>;

ExplicitVector complexified(const FourVector<Mp>& p);

ExplicitSpinor slash_times(const ExplicitVector& a, const ExplicitSpinor& column);
/// With gamma5 = i gamma^0 gamma^1 gamma^2 gamma^3.
ExplicitSpinor gamma5_times(const ExplicitSpinor& column);
ExplicitSpinor projected(Chirality chirality, const ExplicitSpinor& column);
/// C row^T, with C = i gamma^2 gamma^0, and its inverse.
ExplicitSpinor column_of_row(const ExplicitSpinor& row);
ExplicitSpinor row_of_column(const ExplicitSpinor& column);
Complex<Mp> row_times(const ExplicitSpinor& row, const ExplicitSpinor& column);

/// epsilon_{mu nu rho sigma} a^mu b^nu c^rho d^sigma, with epsilon_{0123} = +1.
Complex<Mp> levi_civita(const std::array<ExplicitVector, 4>& vectors);

/// What one leg of a vertex is contracted with. Nothing is conjugated.
struct LegArgument {
  /// Incoming.
  FourVector<Mp> momentum;
  /// One number for a scalar; a spinor; the contravariant components of a vector; the spinor of
  /// psi^mu at 4 mu for spin 3/2; h^{mu nu} at 4 mu + nu for spin 2. A spinor is a row if the
  /// particle is_antifermion() and else a column; a chain that needs the other takes C row^T for
  /// the column.
  std::vector<Complex<Mp>> wave;
  /// 1, 3, 6 or 8 components.
  std::vector<Complex<Mp>> colour;
};

/// Spinors anticommute, and a value is the coefficient of their product in the order of the legs.
/// So legs must be moved with seated() or exchanged(), which put the sign into a spinor.
using VertexArguments = std::vector<LegArgument>;

/// Real and imaginary parts in (-1, 1). Like all that is drawn here, it is the same at every
/// precision.
Complex<Mp> random_complex(Random& random);

/// Off-shell momenta that add up to zero, with components of the size of `scale`, and arbitrary
/// wave functions and colours. A spin-2 wave function is symmetric, with a trace.
VertexArguments random_arguments(const Model& model, const std::vector<int>& particles,
                                 Random& random, double scale = 100);

/// The `arguments` of the legs `particles`, in the order of the legs of a vertex of those
/// particles.
VertexArguments seated(const Model& model, const Vertex& vertex, const std::vector<int>& particles,
                       const VertexArguments& arguments);
/// With the legs `i` and `j`, of identical particles, exchanged. Bose and Fermi symmetry both say
/// that a rule keeps its value.
VertexArguments exchanged(const Model& model, const std::vector<int>& particles,
                          const VertexArguments& arguments, int i, int j);
/// Arguments for the antiparticles, on which the rule of a hermitian Lagrangian is minus the
/// complex conjugate of that for the `particles`.
VertexArguments conjugated(const Model& model, const std::vector<int>& particles,
                           VertexArguments arguments);

Complex<Mp> colour_value(const ColourStructure& structure, const VertexArguments& legs);
Complex<Mp> lorentz_value(const Model& model, const std::vector<int>& particles,
                          const LorentzStructure& structure, const VertexArguments& legs);

/// A formula in the parameters and the momentum_product()s of the legs.
Complex<Mp> form_factor_value(const Expr& formula, const VertexArguments& legs, Values& values);

/// Coupling, form factor, colour and Lorentz structure together.
Complex<Mp> term_value(const Model& model, const std::vector<int>& particles,
                       const VertexTerm& term, const VertexArguments& legs, Values& values);
Complex<Mp> vertex_value(const Model& model, const Vertex& vertex, const VertexArguments& legs,
                         Values& values);

}  // namespace helicheck
