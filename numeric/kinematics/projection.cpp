#include "numeric/kinematics/projection.h"

#include <algorithm>

namespace helicheck {
namespace {

using Matrix4 = std::array<FourVector<Mp>, 4>;

/// For a symmetric positive matrix, which needs no pivoting.
FourVector<Mp> solved(Matrix4 matrix, FourVector<Mp> right) {
  for (int pivot = 0; pivot < 4; ++pivot) {
    for (int row = 0; row < 4; ++row) {
      if (row == pivot) continue;
      const Mp factor = matrix[row][pivot] / matrix[pivot][pivot];
      matrix[row] -= factor * matrix[pivot];
      right[row] -= factor * right[pivot];
    }
  }
  for (int row = 0; row < 4; ++row) right[row] /= matrix[row][row];
  return right;
}

/// Newton's method on the conservation of momentum, moving the legs from `first_moved` on.
std::optional<Momenta<Mp>> conserved(Momenta<Mp> p, const std::vector<Mp>& masses, int incoming,
                                     int first_moved) {
  constexpr int most_steps = 40;
  const int legs = static_cast<int>(p.size());
  const auto side = [&](int leg) { return leg < incoming ? -1 : 1; };
  for (int step = 0; step < most_steps; ++step) {
    FourVector<Mp> excess;
    Mp scale = 0;
    for (int leg = 0; leg < legs; ++leg) {
      p[leg][0] = sqrt(spatial_dot(p[leg], p[leg]) + masses[leg] * masses[leg]);
      excess += Mp(side(leg)) * p[leg];
      scale += p[leg][0];
    }
    const Mp miss = abs(excess[0]) + sqrt(spatial_dot(excess, excess));
    if (!is_finite(miss)) break;
    if (miss <= 2 * scale * power_of_ten(-WorkingPrecision::digits())) return p;

    // The gradient of a leg's four-momentum by its three-momentum has the rows v, x, y, z.
    Matrix4 normal;
    for (int leg = first_moved; leg < legs; ++leg) {
      const Mp weight = spatial_dot(p[leg], p[leg]);
      normal[0][0] += weight * weight / (p[leg][0] * p[leg][0]);
      for (int k = 1; k < 4; ++k) {
        normal[0][k] += weight * p[leg][k] / p[leg][0];
        normal[k][0] = normal[0][k];
        normal[k][k] += weight;
      }
    }
    const FourVector<Mp> pull = solved(normal, excess);
    for (int leg = first_moved; leg < legs; ++leg) {
      const Mp weight = side(leg) * spatial_dot(p[leg], p[leg]);
      for (int k = 1; k < 4; ++k) p[leg][k] -= weight * (pull[0] * p[leg][k] / p[leg][0] + pull[k]);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Momenta<Mp>> projected_on_shell(const Momenta<Mp>& momenta,
                                              const std::vector<Mp>& masses, int incoming) {
  if (auto projected = conserved(momenta, masses, incoming, incoming)) return projected;
  return conserved(momenta, masses, incoming, 0);
}

}  // namespace helicheck
