#include "analysis/precision/measurement.h"

#include <fmt/core.h>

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

Json Measurement::as_json(int printed) const {
  return {{"me2", to_decimal(true_value(), printed)},
          {"me2_double", values[double_type]},
          {"correct_digits", shown_digits(digits[double_type])},
          {"me2_float", values.front()},
          {"correct_digits_float", shown_digits(digits.front())},
          {"me2_double_double", values.back()},
          {"correct_digits_double_double", shown_digits(digits.back())}};
}

Json as_json(const Cause& cause) {
  return {{"kind", cause.kind}, {"digits", shown_digits(cause.digits)}, {"detail", cause.detail}};
}

double shown_digits(double digits) { return std::floor(10 * std::max(digits, 0.0) + 1e-9) / 10; }

std::string digits_text(double digits) { return fmt::format("{:.1f}", shown_digits(digits)); }

}  // namespace helicheck
