#pragma once

#include <ginac/ginac.h>

#include <array>
#include <map>
#include <string>
#include <vector>

#include "model/process.h"

namespace helicheck::textbook {

using GiNaC::ex;

/// The momenta and polarisation vectors of a process, as symbols with known scalar products. All
/// momenta are incoming. A tensor of spin 2 is written as the product of two vectors.
class Vectors {
 public:
  /// Both must outlive this.
  Vectors(const Model& model, const Process& process);

  /// The sum of the momenta of these legs.
  const ex& momentum(LegSet legs) const { return momenta_.at(legs); }
  const ex& polarisation(int leg, int which) const { return polarisations_[leg].at(2 * which); }
  ex mass(int particle);
  const GiNaC::scalar_products& products() const { return products_; }

  /// Whether this factor is a scalar product with a polarisation vector.
  bool is_polarised(const ex& factor) const { return polarised_.contains(factor); }
  /// With the polarisation vectors of the conjugate amplitude.
  ex conjugated(const ex& structure) const;
  /// A tensor of spin 2 is symmetric and traceless: gives one of the two equal forms, or zero.
  ex symmetrised(const ex& structure) const;
  /// Sums an expanded polynomial in the scalar products over the polarisations of all bosons.
  ex summed(const ex& square, std::size_t legs_done = 0);

 private:
  const ex& dot(const ex& a, const ex& b) const { return dots_.at(a).at(b); }
  void set_dot(const ex& a, const ex& b, const ex& value);
  void add_polarisation(int leg, const ex& vector);
  int reference_leg(int leg) const;
  ex contracted(const ex& square, int leg, const ex& a, const ex& b) const;
  ex summed_over_leg(const ex& square, int leg) const;

  const Model& model_;
  const Process& process_;
  std::map<std::string, GiNaC::realsymbol> masses_;
  std::map<LegSet, ex> momenta_;
  /// For each Lorentz index of a leg: its vector in the amplitude, and that in the conjugate.
  std::array<GiNaC::exvector, 4> polarisations_;
  std::map<ex, GiNaC::exmap, GiNaC::ex_is_less> dots_;
  /// The vectors whose products with a polarisation vector are independent symbols.
  std::map<ex, GiNaC::exvector, GiNaC::ex_is_less> partners_;
  GiNaC::exset polarised_;
  /// In the order in which they are summed: spin 2 last.
  std::vector<int> polarised_legs_;
  GiNaC::exmap sums_;
  GiNaC::scalar_products products_;
  GiNaC::exmap conjugation_;
  /// Of the two vectors of a leg of spin 2: their exchange, and their product.
  GiNaC::exmap exchange_;
  ex trace_;
};

}  // namespace helicheck::textbook
