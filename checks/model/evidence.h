#pragma once

#include <cstdint>
#include <set>

#include "checks/model/tested_identity.h"

/// Weighs sum rules against the chance that one factor meets them by accident.
namespace helicheck::laws {

/// How a sum rule stands to those that fail, from the least telling to the most.
enum class Standing : std::uint8_t {
  hidden,  ///< what fails has it fail too, or could be mended in its place
  inside,  ///< it has the culprit of a failure of its kind
  apart,   ///< others of its kind fail, for another cause
  alone,   ///< all others of its kind hold
};

/// The sum rules that a change restores, or that a planted fault breaks.
class Evidence {
 public:
  void add(const TestedIdentity& test, Standing standing);
  /// Whether chance cannot account for them. `is_whole`: the changed terms are in no other failure.
  bool shows_slip(bool is_whole) const;

 private:
  Standing best_ = Standing::hidden;
  std::set<Legs> processes_;
  /// Of the processes. Those that differ only in the flavour of fermions repeat one condition.
  std::set<Legs> bosons_;
};

}  // namespace helicheck::laws
