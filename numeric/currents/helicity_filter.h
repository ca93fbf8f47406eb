#pragma once

#include <array>
#include <vector>

#include "model/model.h"
#include "numeric/currents/waves.h"

namespace helicheck {

/// Keeps some helicities of a wave of pure spin that flows with a time-like momentum q.
///
/// The helicity H generates rotations about the spatial part of q. The filter is the polynomial in
/// H that is 1 at the helicities to keep, and 0 at the others. A wave that flows against its
/// particle has the opposite momentum and the opposite spin, and so the same H.
class HelicityFilter {
 public:
  /// The helicities are doubled.
  HelicityFilter(Recorder& recorder, Spin spin, const std::vector<int>& helicities,
                 const LorentzVector& q);

  void apply(WaveComponents& wave) const;

 private:
  Spin spin_;
  /// The unit vector along q.
  std::array<Value, 3> axis_;
  /// Of the powers of 2 H, the highest first.
  std::vector<Value> coefficients_;
};

}  // namespace helicheck
