#pragma once

#include <optional>
#include <string>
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

/// Of a list of points, a case, or a list of cases of which those of the process are taken.
std::vector<GivenPoint> points_in_json(const JsonValue& document, const std::string& name,
                                       const Model& model, const Process& process);

/// The `points` of a reference file.
std::vector<GivenPoint> points_of(const JsonValue& points, const std::string& place);

}  // namespace helicheck
