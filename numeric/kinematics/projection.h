#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/exact/exact_real.h"
#include "model/four_vector.h"

namespace helicheck {

/// The on-shell, conserved momenta next to the three-momenta of `given`. Each moves as little as it
/// can in proportion to its size, so a soft particle stays what it is, and the beams move only if
/// the final state cannot. Nothing if there is no such point nearby. The point is exact; the
/// working precision need only resolve `given`, so that it can be found.
std::optional<Momenta<ExactReal>> projected_on_shell(const Momenta<Rational>& given,
                                                     const std::vector<ExactReal>& masses,
                                                     int incoming);

/// The same in double, and in place. Gives false if there is no such point.
bool project_on_shell(std::span<FourVector<double>> momenta, std::span<const double> masses,
                      int incoming);

}  // namespace helicheck
