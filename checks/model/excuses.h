#pragma once

#include "checks/model/examination.h"

/// Failures of a law that say nothing against the model. Each sets TestedIdentity::excuse, on the
/// tests from `first` on where that is given.
namespace helicheck::laws {

/// A formula of decays.py may leave out the mass m of a light product, which is an error of the
/// order of (m/M)^2.
void excuse_neglected_masses(Examination& examination);

/// Identities that must hold at other inputs, or their excuse would hide other faults.
struct Retest {
  std::vector<Identity> identities;
  InputValues inputs;
};

/// A renormalisable vertex of two gluons and a heavy copy of the gluon comes from a mixing of
/// their kinetic terms. Its partner has two legs, so the model holds only where it is zero.
Retest excuse_kinetic_mixing(Examination& examination, std::size_t first);

/// A law may need a relation between the inputs that were switched on, as for the entries of a
/// hermitian matrix. A wrong vertex differs from that: no value but zero mends it.
void excuse_tied_inputs(Examination& examination, std::size_t first, Tasks& tasks);

}  // namespace helicheck::laws
