#pragma once

#include <optional>

#include "analysis/precision/causes.h"
#include "analysis/precision/constant_ratio.h"
#include "analysis/precision/measurement.h"
#include "analysis/sample.h"
#include "base/parallel/workers.h"

namespace helicheck {

/// The digits of every point of a sample, with the reasons at those that are looked into.
struct Survey {
  struct Diagnosis {
    double condition_number = 1;
    std::vector<Cause> causes = {};
    std::string helicity = {};
  };
  struct Entry {
    Measurement measurement;
    double move = 0;
    /// The significant digits of momenta from a file that are not exact.
    int given_digits = 0;
    /// Of another program's |M|^2, as it is and with the constant ratio taken out.
    std::optional<double> their_digits = {};
    double their_rescaled_digits = 0;
    std::optional<Diagnosis> diagnosis = {};
  };

  const Model& model;
  const Process& process;
  Sample sample;
  Method method;
  int digits;
  std::vector<Entry> entries = {};
  /// Positions in `entries`: those with the fewest digits first.
  std::vector<std::size_t> worst_first = {};
  std::optional<ConstantRatio> ratio = {};

  bool judges() const { return entries[worst_first.front()].their_digits.has_value(); }
};

Survey survey_of(const Model& model, const Process& process, const Sample& sample, Method method,
                 int digits, int jobs, const StageProgress& progress);

}  // namespace helicheck
