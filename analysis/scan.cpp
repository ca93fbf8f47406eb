#include "analysis/scan.h"

#include <fmt/core.h>

#include <set>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/settings.h"

namespace helicheck {

Scan parse_scan(const std::string& text) {
  const std::string place = "--scan " + quoted_text(text);
  const auto sides = split(text, '=');
  const auto range = split(sides.back(), ':');
  if (sides.size() != 2 || trimmed(sides[0]).empty() ||
      (range.size() != 3 && (range.size() != 1 || range[0].find(',') == std::string_view::npos))) {
    throw InputError(place, "expected NAME=FROM:TO:STEPS or NAME=A,B,C");
  }
  Scan scan{std::string(trimmed(sides[0])), {}};
  if (lowercase(scan.name) == "sqrts") scan.name = "sqrts";
  if (range.size() == 1) {
    for (const std::string_view value : split(range[0], ','))
      scan.values.emplace_back(trimmed(value));
    return scan;
  }
  const Rational from = parse_exact_value(range[0], place);
  const Rational to = parse_exact_value(range[1], place);
  const Rational steps = parse_exact_value(range[2], place);
  if (steps.get_den() != 1 || steps < (from == to ? 1 : 2) || steps > limits::scan_points) {
    throw InputError(
        place, fmt::format("STEPS counts the values: a whole number from 2 to the limit of {}",
                           limits::scan_points));
  }
  for (int i = 0; i < steps; ++i)
    scan.values.push_back(
        to_string(i == 0 ? from : Rational(from + (to - from) * i / (steps - 1))));
  return scan;
}

std::vector<std::vector<std::string>> combinations_of(const std::vector<Scan>& scans) {
  std::vector<std::vector<std::string>> combinations(1);
  std::set<std::string> names;
  for (const Scan& scan : scans) {
    if (!names.insert(lowercase(scan.name)).second)
      throw InputError(fmt::format("{} is scanned twice", scan.name));
    if (combinations.size() * scan.values.size() > limits::scan_points) {
      throw InputError(
          fmt::format("the scans have more than the limit of {} points", limits::scan_points));
    }
    std::vector<std::vector<std::string>> longer;
    for (const std::string& value : scan.values) {
      for (const auto& start : combinations) longer.emplace_back(start).push_back(value);
    }
    combinations = std::move(longer);
  }
  return combinations;
}

}  // namespace helicheck
