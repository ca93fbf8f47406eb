#pragma once

#include "analysis/routes.h"
#include "analysis/sample.h"
#include "base/parallel/workers.h"
#include "base/proved_digits.h"

namespace helicheck {

/// Enough to tell any two doubles apart.
inline constexpr int digits_of_double = 17;

/// |M|^2 at the points of a sample, as it is asked for.
struct Evaluation {
  Model model;
  Process process;
  Sample sample;
  Method method;
  int digits;
  bool in_double;
  bool helicities;
  int jobs;
};

/// Whether the digits come from enclosures.
bool is_proved(const Evaluation& request);

/// |M|^2, then its polarised shares if they are asked for. A pole is a PoleError at `place`.
std::vector<CorrectNumber> values_at(const Evaluation& request, const MatrixElement& element,
                                     const Point& point, const std::string& place);

struct Summary {
  CorrectNumber least;
  CorrectNumber mean;
  CorrectNumber most;
  /// The largest ProjectedPoint::move.
  double move = 0;
};

/// Over all points.
Summary summary_of(const Evaluation& request, const Progress& progress);

}  // namespace helicheck
