#pragma once

#include <vector>

#include "model/ufo/tensors.h"
#include "model/vertex.h"

/// Multiplies the Dirac matrices of a term along their spinor indices.
///
/// A matrix that is met from its column is transposed. With C gamma^T C^-1 = -gamma and
/// C^T = C^-1 = -C, a string becomes a plain product of gammas and one projector, perhaps times a
/// last C. That C belongs to a spinor: psi^T C is bar(psi^c), and C bar(psi)^T is psi^c. A closed
/// string is a trace, which is written out in metrics and epsilons.
namespace helicheck::ufo {

/// As a DiracChain, with the indices of the file.
struct DiracString {
  int row = 0;
  int column = 0;
  std::vector<int> gammas = {};
  Chirality chirality = Chirality::both;
  /// A C was taken into a spinor.
  bool had_lone_c = false;
};

struct DiracProduct {
  std::vector<DiracString> strings;
  /// The traces and signs; empty if the product is zero.
  TensorSum factor;
};

/// Gamma, Identity, ProjM, ProjP or C. Its last two indices are the spinor indices.
bool is_dirac_matrix(const Tensor& tensor);

/// Each spinor index of the `matrices` must stand twice if it is summed, and else once.
DiracProduct multiplied(std::vector<Tensor> matrices, FreshIndices& fresh);

}  // namespace helicheck::ufo
