#pragma once

#include <array>

#include "model/four_vector.h"
#include "model/vertex.h"
#include "numeric/tape/recorder.h"

/// The Dirac algebra in the Weyl basis, on the numbers of a tape.
///
/// Every spinor is a column, whatever the fermion number of its line. Where a chain needs a row, it
/// takes bar(psi^c) = psi^T C, which only permutes the components: u becomes vbar, and v ubar.
namespace helicheck {

/// With an upper index.
using LorentzVector = FourVector<ComplexValue>;
/// The upper half is left-handed.
using DiracSpinor = std::array<ComplexValue, 4>;

/// A vector or a spinor while its terms come in.
template <class Result>
class ComponentSums {
 public:
  ComplexSum& operator[](int component) { return sums_[component]; }

  ComponentSums& add(const ComplexValue& factor, const Result& term) {
    for (int i = 0; i < 4; ++i) sums_[i].add(factor, term[i]);
    return *this;
  }

  /// Empties the sums.
  Result take() { return {sums_[0].take(), sums_[1].take(), sums_[2].take(), sums_[3].take()}; }

 private:
  std::array<ComplexSum, 4> sums_;
};

using LorentzVectorSum = ComponentSums<LorentzVector>;
using DiracSpinorSum = ComponentSums<DiracSpinor>;

ComplexValue minkowski_product(const LorentzVector& a, const LorentzVector& b);

/// epsilon_{mu nu rho sigma} a^mu b^nu c^rho d^sigma, with epsilon_{0123} = +1.
ComplexValue levi_civita(const LorentzVector& a, const LorentzVector& b, const LorentzVector& c,
                         const LorentzVector& d);

/// psi^c = C bar(psi)^T, which turns u into v.
DiracSpinor charge_conjugate(const DiracSpinor& psi);
/// The components of bar(psi^c).
std::array<ComplexValue, 4> as_row(const DiracSpinor& psi);

DiracSpinor projected(DiracSpinor psi, Chirality chirality);

/// Adds a-slash psi.
void add_slashed(DiracSpinorSum& sum, const LorentzVector& a, const DiracSpinor& psi);

/// bar(left^c) right
ComplexValue spinor_product(const DiracSpinor& left, const DiracSpinor& right);
/// bar(left^c) gamma^mu right
LorentzVector vector_current(const DiracSpinor& left, const DiracSpinor& right);

}  // namespace helicheck
