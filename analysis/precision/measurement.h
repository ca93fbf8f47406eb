#pragma once

#include <array>
#include <string>

#include "analysis/precision/accuracy.h"
#include "base/parallel/packet.h"

namespace helicheck {

/// An Accuracy as it is printed, and as it travels from a worker.
struct Measurement {
  /// With more digits than are printed.
  std::string truth;
  /// Empty unless the true value is given as zero.
  std::string bound;
  std::array<std::string, 3> values;
  std::array<double, 3> digits = {};

  static Measurement of(const Accuracy& accuracy, int digits);
  void write(Packet& packet) const;
  void read(PacketReader& reader);

  Mp true_value() const;
};

}  // namespace helicheck
