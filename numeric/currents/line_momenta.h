#pragma once

#include <map>
#include <vector>

#include "model/process.h"
#include "numeric/currents/external.h"

namespace helicheck {

/// The momenta of the lines of a recording, with every leg taken as incoming.
class LineMomenta {
 public:
  LineMomenta(Recorder& recorder, WaveStore& store, std::vector<LegMomentum> legs, int incoming);

  const LegMomentum& leg(int number) const { return legs_[number]; }
  int legs() const { return static_cast<int>(legs_.size()); }

  /// The vector of a sum of momenta, with one weight for each leg.
  int combination(std::vector<Rational> weights);
  int of(LegSet set);

  /// q^2 - m^2, free of the cancellations of a soft or collinear splitting.
  Value virtuality(LegSet set, const Value& mass) const;

 private:
  Value excess(int i, int j) const;

  Recorder& recorder_;
  WaveStore& store_;
  std::vector<LegMomentum> legs_;
  int incoming_;
  std::map<std::vector<Rational>, int> combinations_;
};

}  // namespace helicheck
