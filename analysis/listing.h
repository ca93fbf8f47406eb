#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/evaluation.h"
#include "base/spool.h"

namespace helicheck {

struct ListedPoint {
  /// In the sample.
  std::size_t index = 0;
  /// As in FilePoint.
  std::size_t process = 0;
  std::size_t event = 0;
  /// E px py pz of each leg in turn.
  std::vector<std::string> momenta = {};
  /// As values_at() lists them.
  std::vector<std::string> values = {};
  /// Of each value that is given as zero.
  std::vector<std::optional<Mp>> bounds = {};
  double move = 0;
  std::vector<CorrectComplex> amplitudes = {};
};

struct Listing {
  Spool text;
  /// The largest of any point.
  double move = 0;
};

/// Refuses a listing of amplitudes that would be too long, before they are recorded.
void require_listable_amplitudes(const Evaluation& request, bool by_diagram);

/// The texts of all points in their order, in constant memory. Workers call `text_of`.
Listing listing_of(const Evaluation& request,
                   const std::function<std::string(const ListedPoint&)>& text_of,
                   const Progress& progress);

}  // namespace helicheck
