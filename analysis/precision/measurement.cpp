#include "analysis/precision/measurement.h"

#include "base/proved_digits.h"

namespace helicheck {

Measurement Measurement::of(const Accuracy& accuracy, int digits) {
  Measurement made{"", "", {}, accuracy.digits};
  // With so many digits that rounding them once more gives the true value's own rounding.
  const int most = accuracy.truth.precision() + 3;
  for (const int kept : {std::max(digits, fixed_types.back().printed_digits) + 3, most}) {
    made.truth = to_decimal(accuracy.truth, kept);
    if (to_decimal(made.true_value(), digits) == to_decimal(accuracy.truth, digits)) break;
  }
  if (accuracy.bound) made.bound = bound_text(*accuracy.bound);
  for (std::size_t type = 0; type < fixed_types.size(); ++type)
    made.values[type] = to_decimal(accuracy.values[type], fixed_types[type].printed_digits);
  return made;
}

void Measurement::write(Packet& packet) const {
  packet.put(truth).put(bound).put(values[0]).put(values[1]).put(values[2]).put(digits);
}

void Measurement::read(PacketReader& reader) {
  reader.get(truth).get(bound).get(values[0]).get(values[1]).get(values[2]).get(digits);
}

Mp Measurement::true_value() const {
  const WorkingPrecision precision(static_cast<int>(truth.size()) + 10);
  return Mp(truth);
}

}  // namespace helicheck
