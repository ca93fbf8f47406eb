#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "numeric/integration/integrand.h"

namespace helicheck {

/// A place in phase space that the cuts leave open, and where the integrand grows without bound.
struct Singularity {
  enum class Place : std::uint8_t { edge, inside };

  Place place;
  /// Positions in Channels::poles of the lines that are on shell.
  std::vector<int> poles;
  /// A point next to it.
  Event event;
  std::optional<int> soft_boson = {};
  /// For a t-channel line inside.
  int decaying_beam = 0;
};

struct Singularities {
  std::vector<Singularity> divergent;
  /// Finite, but with a part of the integral closer in than double can resolve.
  std::vector<Singularity> too_sharp;
};

/// Under `cuts`, in the place of those of the request.
Singularities find_singularities(const Integrand& integrand, const std::vector<Observable>& cuts);

}  // namespace helicheck
