#include "analysis/precision/measurement.h"

namespace helicheck {

Measurement Measurement::of(const Accuracy& accuracy, int digits) {
  Measurement made{
      to_decimal(accuracy.truth, std::max(digits, fixed_types.back().printed_digits) + 3),
      {},
      accuracy.digits};
  for (std::size_t type = 0; type < fixed_types.size(); ++type)
    made.values[type] = to_decimal(accuracy.values[type], fixed_types[type].printed_digits);
  return made;
}

void Measurement::write(Packet& packet) const {
  packet.put(truth).put(values[0]).put(values[1]).put(values[2]).put(digits);
}

void Measurement::read(PacketReader& reader) {
  reader.get(truth).get(values[0]).get(values[1]).get(values[2]).get(digits);
}

Mp Measurement::true_value() const {
  const WorkingPrecision precision(static_cast<int>(truth.size()) + 10);
  return Mp(truth);
}

}  // namespace helicheck
