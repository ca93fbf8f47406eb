#pragma once

#include <string>
#include <vector>

#include "checks/model/theory.h"

namespace helicheck::laws {

/// The triples of vector bosons, such as "z a a", for which the triangle anomaly Tr({Ta, Tb} Tc)
/// does not cancel. The trace runs over the left-handed fermions and antifermions, and T is read
/// off their renormalisable couplings to the vector.
std::vector<std::string> uncancelled_anomalies(const Theory& theory);

}  // namespace helicheck::laws
