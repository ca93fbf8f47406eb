#include "analysis/precision/accuracy.h"

#include "base/certify.h"
#include "base/proved_digits.h"
#include "numeric/kinematics/projection.h"

namespace helicheck {

Accuracy accuracy_at(const MatrixElement& element, const Point& point, int digits) {
  const int true_digits = std::max(digits, fixed_types.back().printed_digits);
  const auto balls_with = [&](int wanted) {
    return element.true_values(point, std::max(wanted, true_digits + 4), Shares::none);
  };
  Accuracy accuracy;
  {
    // The fixed types are compared with more digits than may be printed.
    std::vector<Ball> balls;
    const CorrectNumber printed =
        correctly_rounded([&](int wanted) { return balls = balls_with(wanted); }, digits).front();
    const WorkingPrecision precision(true_digits + printed.value.precision());
    accuracy = {printed.bound ? Mp(0) : balls.front().midpoint(), printed.bound};
  }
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
  const Rational step = integer_power(10, -depth);
  // Rounding the point must move it far less than the step does.
  const WorkingPrecision precision(2 * depth + 30);
  Momenta<Rational> rounded_point;
  for (const FourVector<Mp>& p : point.momenta())
    rounded_point.emplace_back(0, to_rational(p[1]), to_rational(p[2]), to_rational(p[3]));
  std::vector<Point> neighbours;
  for (std::size_t leg = 0; leg < rounded_point.size(); ++leg) {
    for (int k = 1; k < 4; ++k) {
      if (rounded_point[leg][k] == 0) continue;
      Momenta<Rational> moved = rounded_point;
      moved[leg][k] *= 1 + step;
      if (auto on_shell = projected_on_shell(moved, kinematics.exact_masses(), incoming))
        neighbours.push_back({std::move(*on_shell)});
    }
  }
  const auto estimate = [&] {
    const Mp centre = element.me2(point.momenta(), Arithmetic::multiple);
    Mp change = 0;
    for (const Point& neighbour : neighbours)
      change += abs(element.me2(neighbour.momenta(), Arithmetic::multiple) - centre);
    // The result has to be rounded too.
    return 1 + change / (to_mp(step) * abs(centre));
  };
  return to_double(certified_value(estimate, 1, depth + point.input_digits));
}

}  // namespace helicheck
