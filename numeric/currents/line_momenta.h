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

  Recorder& recorder() const { return recorder_; }
  const LegMomentum& leg(int number) const { return legs_[number]; }
  int legs() const { return static_cast<int>(legs_.size()); }
  LegSet complement(LegSet set) const { return ((LegSet{1} << legs()) - 1) & ~set; }

  /// The vector of a sum of momenta, with one weight for each leg.
  StoredVector combination(std::vector<Rational> weights);
  StoredVector of(LegSet set);

  /// q^2 - m^2, free of the cancellations of a soft or collinear splitting. `mass` is not negative.
  Value virtuality(LegSet set, const Value& mass) const;

 private:
  Value excess(int i, int j) const;

  Recorder& recorder_;
  WaveStore& store_;
  std::vector<LegMomentum> legs_;
  int incoming_;
  std::map<std::vector<Rational>, StoredVector> combinations_;
};

}  // namespace helicheck
