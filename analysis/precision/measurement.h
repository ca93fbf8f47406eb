#pragma once

#include <array>
#include <string>

#include "analysis/precision/accuracy.h"
#include "analysis/precision/causes.h"
#include "base/parallel/packet.h"
#include "src/output/json.h"

namespace helicheck {

/// An Accuracy as it is printed, and as it travels from a worker.
struct Measurement {
  /// With more digits than are printed.
  std::string truth;
  std::array<std::string, 3> values;
  std::array<double, 3> digits = {};

  static Measurement of(const Accuracy& accuracy, int digits);
  void write(Packet& packet) const;
  void read(PacketReader& reader);

  Mp true_value() const;
  Json as_json(int digits) const;
};

Json as_json(const Cause& cause);

/// Rounded down to one decimal, so that no digit is claimed that is not there.
double shown_digits(double digits);
std::string digits_text(double digits);

}  // namespace helicheck
