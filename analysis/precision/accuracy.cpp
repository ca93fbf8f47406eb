#include "analysis/precision/accuracy.h"

#include "base/certify.h"
#include "numeric/kinematics/projection.h"

namespace helicheck {

Accuracy accuracy_at(const MatrixElement& element, const Point& point, int digits) {
  const int true_digits = std::max(digits, fixed_types.back().printed_digits);
  Accuracy accuracy{
      certified_value([&] { return element.me2(point.momenta(), Arithmetic::multiple); },
                      true_digits, point.input_digits)};
  const WorkingPrecision precision(2 * point.input_digits + 60);
  const Momenta<Mp> momenta = point.momenta();
  for (std::size_t type = 0; type < fixed_types.size(); ++type) {
    accuracy.values[type] = element.me2(momenta, fixed_types[type].arithmetic);
    accuracy.digits[type] = std::min(fixed_types[type].most_digits,
                                     digits_of_agreement(accuracy.values[type], accuracy.truth));
  }
  return accuracy;
}

double condition_number(const MatrixElement& element, const Kinematics& kinematics, int incoming,
                        const Point& point) {
  const int depth = 2 * point.input_digits + 10;
  const auto estimate = [&] {
    const Mp step = power_of_ten(-depth);
    const Momenta<Mp> momenta = point.momenta();
    const std::vector<Mp> masses = kinematics.masses();
    const Mp centre = element.me2(momenta, Arithmetic::multiple);
    Mp change = 0;
    for (std::size_t leg = 0; leg < momenta.size(); ++leg) {
      for (int k = 1; k < 4; ++k) {
        if (momenta[leg][k] == 0) continue;
        Momenta<Mp> moved = momenta;
        moved[leg][k] *= 1 + step;
        if (const auto on_shell = projected_on_shell(moved, masses, incoming))
          change += abs(element.me2(*on_shell, Arithmetic::multiple) - centre);
      }
    }
    // The result has to be rounded too.
    return 1 + change / (step * abs(centre));
  };
  return to_double(certified_value(estimate, 1, depth + point.input_digits));
}

}  // namespace helicheck
