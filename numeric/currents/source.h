#pragma once

#include <map>

#include "model/model.h"
#include "numeric/currents/waves.h"

namespace helicheck {

/// An amputated current while its terms come in. Each term is a number times a carrier of the open
/// indices. The numbers of equal carriers are added first, so that each is multiplied out once.
class Source {
 public:
  /// spin 0     nothing
  /// spin 1/2   psi, or b-slash psi
  /// spin 1     a^mu
  /// spin 3/2   a^mu psi, or a^mu b-slash psi
  /// spin 2     (a^mu b^nu + b^mu a^nu)/2, or nothing for g^{mu nu}
  struct Carrier {
    StoredVector a = {};
    StoredSpinor psi = {};
    StoredVector b = {};
    auto operator<=>(const Carrier&) const = default;
  };

  ComplexSum& coefficient(const Carrier& carrier) { return coefficients_[carrier]; }

  /// Empties the source.
  WaveComponents take(const WaveStore& store, Spin spin);

 private:
  std::map<Carrier, ComplexSum> coefficients_;
};

}  // namespace helicheck
