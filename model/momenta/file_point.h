#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "model/momenta/given_point.h"

namespace helicheck {

/// What a reader makes of the numbers in a file.
enum class Numbers : std::uint8_t { doubles, exact_too };

/// A point of a momenta file, with its legs in the order of its process.
struct FilePoint {
  Momenta<double> momenta;
  /// Its numbers are there with Numbers::exact_too, and its place if it has no line.
  GivenPoint exact;
  std::size_t line = 0;
  /// Its position in EventSelection::processes().
  std::size_t process = 0;

  /// The rest is of events alone. They are counted from 1, with those that are left out.
  std::size_t event = 0;
  /// What the file states as the mass of each leg; NaN where it states none.
  std::vector<double> masses;
  /// For each intermediate particle, the legs into which it decays.
  std::vector<LegSet> resonances;
  /// As ProjectedPoint::move, for what has been done to it since it was read.
  double move = 0;

  std::string place(const std::string& file) const;
};

/// Gets each point as soon as it is whole. The reader uses its memory again for the next.
using PointSink = std::function<void(FilePoint&)>;

/// Reads the finite decimal that opens `text`, quickly, and gives its length. For 0, ask
/// parse_decimal, which knows rarer forms.
std::size_t read_double(std::string_view text, double& value);

/// Any number that require_decimal takes, or else its error at `place()`.
double require_double(std::string_view text, const std::function<std::string()>& place);

double rounded_to_double(const Rational& number);

/// For the formats that are read as exact numbers.
FilePoint file_point_of(GivenPoint point);

}  // namespace helicheck
