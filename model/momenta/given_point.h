#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/json_document.h"
#include "model/four_vector.h"
#include "model/process.h"

namespace helicheck {

/// A point as a file gives it: rounded, and not yet checked against any mass.
struct GivenPoint {
  Momenta<Rational> momenta;
  /// Another program's |M|^2.
  std::optional<Rational> me2 = {};
  /// The file, and the line or entry.
  std::string place = {};
};

/// Reads a momenta file in any of its formats, which docs/commands.md describes.
std::vector<GivenPoint> read_momenta_file(const std::string& path, const Model& model,
                                          const Process& process);
std::vector<GivenPoint> parse_momenta(std::string_view text, const std::string& name,
                                      const Model& model, const Process& process);

/// The `points` of a reference file.
std::vector<GivenPoint> points_of(const JsonValue& points, const std::string& place);

}  // namespace helicheck
