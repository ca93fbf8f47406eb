#pragma once

#include <optional>

#include "analysis/helicity_amplitudes.h"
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
  /// Where the events of a file are of several, the first that has any.
  Process process;
  Sample sample;
  Method method;
  int digits;
  bool in_double;
  bool helicities;
  int jobs;
  /// If they are asked for too.
  std::optional<HelicityAmplitudes> amplitudes = {};
};

/// By FilePoint::process, or else the one of the request. Null for one that has no points.
std::vector<const Process*> processes_of(const Evaluation& request);
std::vector<std::shared_ptr<const MatrixElement>> elements_of(const Evaluation& request);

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

struct Summaries {
  Summary total;
  /// In the order of processes_of().
  std::vector<Summary> by_subprocess = {};
};

/// The points of a file must be exact: in the lanes, summarise_file() does without storing them.
Summaries summaries_of(const Evaluation& request, const Progress& progress);

}  // namespace helicheck
