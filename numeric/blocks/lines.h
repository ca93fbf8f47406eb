#pragma once

#include <algorithm>
#include <vector>

#include "numeric/blocks/spinors.h"

/// Each line of a diagram as a few modes, on which the vertex functions are evaluated, and the
/// weights with which they add up. [Gleisberg:2003] sections 2.2 to 2.5
namespace helicheck::blocks {

template <Real R>
struct Matrix {
  int rows;
  int columns;
  std::vector<Complex<R>> entries;

  Matrix(int rows, int columns) : rows(rows), columns(columns), entries(rows * columns) {}

  Complex<R>& operator()(int row, int column) { return entries[row * columns + column]; }
  const Complex<R>& operator()(int row, int column) const {
    return entries[row * columns + column];
  }
};

/// Spinors, or vectors, or pairs of either. A scalar has none of them, and one mode.
template <Real R>
struct Modes {
  std::vector<Spinor<R>> spinors = {};
  std::vector<Vector<R>> vectors = {};
  /// Two vectors make the tensor epsilon_mu epsilon_nu, two spinors the vector ubar gamma_mu u.
  std::vector<std::array<int, 2>> pairs = {};

  int size() const {
    return pairs.empty() ? std::max<int>(1, spinors.size() + vectors.size()) : pairs.size();
  }
};

template <Real R>
struct Line {
  Modes<R> modes;
  /// A column for each mode. A row is a spin state of an external line, by rising helicity, or a
  /// mode at the other end of an internal one.
  Matrix<R> weights;
};

enum class Direction : std::uint8_t { incoming, outgoing };

/// Makes lines in one spinor basis. External momenta are the physical ones.
template <Real R>
class Lines {
 public:
  explicit Lines(SpinorBasis<R>& basis) : basis_(basis) {}

  static Line<R> scalar();

  /// Helicity states of u or ubar, as sums of the spinors of k0.
  Line<R> fermion(const FourVector<R>& p, const R& mass, Direction direction);
  /// The same of vbar or v.
  Line<R> antifermion(const FourVector<R>& p, const R& mass, Direction direction);

  /// The polarisation vectors of section 2.3.2.
  Line<R> vector(const FourVector<R>& p, const R& mass, Direction direction);
  /// A massless vector as ubar(q) gamma_mu u(p), with q = (p0, -p). Section 2.3.1
  Line<R> spinor_product(const FourVector<R>& p, Direction direction);
  /// A massive vector by its decay into massless spinors. The states are the nodes of an exact
  /// rule for the integral over the angles, and no helicities. Section 2.3.1
  Line<R> pseudo_decay(const FourVector<R>& p, const R& mass);

  /// The five polarisation tensors, in the form for symmetric vertices. Section 2.5
  Line<R> tensor(const FourVector<R>& p, const R& mass, Direction direction);

  /// p-slash + m, for any p. Section 2.2
  Line<R> cut_fermion(const FourVector<R>& p, const R& mass);
  /// -eta + p p/m^2, for any p. Without the second term, 1/m^2 is zero. Section 2.4
  Line<R> cut_vector(const FourVector<R>& p, const Complex<R>& inverse_mass2);
  /// B, between symmetric vertices. Section 2.5
  Line<R> cut_tensor(const FourVector<R>& p, const Complex<R>& inverse_mass2);

 private:
  Line<R> helicity_spinors(const FourVector<R>& p, const R& mass, int chirality, bool is_barred);

  SpinorBasis<R>& basis_;
};

}  // namespace helicheck::blocks
