#include "numeric/matrix_element.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/certify.h"
#include "numeric/kinematics/points.h"

namespace helicheck {

std::vector<Helicities> all_helicities(const Model& model, const Process& process) {
  std::vector<Helicities> combinations(1);
  for (int leg = 0; leg < process.legs(); ++leg) {
    std::vector<Helicities> longer;
    for (const Helicities& start : combinations) {
      for (const int helicity : helicities_of(model, process, leg)) {
        longer.emplace_back(start).push_back(helicity);
      }
    }
    combinations = std::move(longer);
  }
  return combinations;
}

std::string helicity_label(int twice) {
  if (twice == 0) return "0";
  return twice % 2 == 0 ? fmt::format("{:+}", twice / 2) : fmt::format("{:+}/2", twice);
}

std::vector<Ball> MatrixElement::true_values(const Point& point, int digits, Shares shares) const {
  const auto compute = [&] {
    const Momenta<Mp> momenta = point.momenta();
    std::vector<Mp> values{me2(momenta, Arithmetic::multiple)};
    if (shares == Shares::of_helicities)
      std::ranges::move(polarised(momenta, Arithmetic::multiple), std::back_inserter(values));
    return values;
  };
  std::vector<Ball> balls;
  for (const Mp& value : certified(compute, digits, point.input_digits))
    balls.push_back(Ball(value).widened(Ball(abs(value) * power_of_ten(-digits - 2))));
  return balls;
}

}  // namespace helicheck
