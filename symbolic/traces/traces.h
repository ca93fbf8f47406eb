#pragma once

#include <memory>

#include "base/multiprecision.h"
#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// |M|^2 by diagrams, Dirac traces and physical polarisation sums, with the numbers put in before
/// anything is multiplied out. symbolic/formula/formula.h gives the same as a formula.
///
/// It keeps its own copy of what it needs from the model, and may be used by several threads.
class Traces {
 public:
  /// Does the algebra. A process that is too large for it is Unsupported.
  Traces(const Model& model, const Process& process);

  /// Summed over final and averaged over initial spins and colours, with widths and tower sums, at
  /// the working precision. On a pole it is not finite.
  Mp me2(const Momenta<Mp>& momenta) const;

  /// The same with the momenta and constants rounded to R, and all else computed in it.
  /// R is float, double, dd_real or Mp.
  template <class R>
  Mp me2_in(const Momenta<Mp>& momenta) const;

 private:
  struct Prepared;
  std::shared_ptr<const Prepared> prepared_;
};

}  // namespace helicheck
