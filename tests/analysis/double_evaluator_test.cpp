#include "analysis/double_evaluator.h"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>

#include "base/error.h"
#include "numeric/kinematics/random_momenta.h"
#include "tests/support/physics.h"

namespace helicheck::test {
namespace {

Momenta<double> double_point(const Model& model, const Process& process, int sqrts, int index) {
  const WorkingPrecision precision(40);
  Momenta<double> momenta;
  for (const auto& p : Kinematics(model, process).random(sqrts, 1, index).momenta())
    momenta.emplace_back(to_double(p[0]), to_double(p[1]), to_double(p[2]), to_double(p[3]));
  return momenta;
}

/// `velocity` is gamma times the usual one. Each component is then rounded to `digits`.
Momenta<double> seen_moving(Momenta<double> momenta, FourVector<double> velocity, int digits = 17) {
  velocity[0] = std::sqrt(1 + spatial_dot(velocity, velocity));
  for (FourVector<double>& p : momenta) {
    p = boosted(p, velocity, 1.0);
    for (double& x : p.components) x = std::stod(fmt::format("{:.{}g}", x, digits));
  }
  return momenta;
}

Momenta<Rational> as_exact(const Momenta<double>& momenta) {
  Momenta<Rational> exact;
  for (const FourVector<double>& p : momenta) exact.emplace_back(p[0], p[1], p[2], p[3]);
  return exact;
}

std::vector<double> lane_values(const DoubleEvaluator& evaluator,
                                const std::vector<Momenta<double>>& points) {
  std::vector<double> numbers;
  for (const Momenta<double>& point : points) {
    for (const auto& p : point)
      numbers.insert(numbers.end(), p.components.begin(), p.components.end());
  }
  std::vector<double> values(points.size());
  evaluator.me2(numbers, values);
  return values;
}

TEST_CASE("the lanes give the value of the exact point, in any frame and from rounded momenta" *
          doctest::test_suite("slow")) {
  const Model model = built_in_model("sm");
  // The second lacks a diagram, so that its value depends on the frame.
  for (const char* text : {"u u~ > t t~ g", "u d~ > w+ a / w+", "t > b e+ ve"}) {
    const Process process = parse_process(model, text);
    std::vector<Momenta<double>> points;
    for (const int digits : {17, 6}) {
      for (const FourVector<double>& velocity :
           {FourVector<double>(), {0, 0, 0, 3}, {0, 0, 0, -0.4}, {0, 1, -2, 0.5}}) {
        const Momenta<double> point = double_point(model, process, 900, points.size());
        points.push_back(seen_moving(point, velocity, digits));
      }
    }
    points.push_back(points[1]);
    for (FourVector<double>& p : points.back()) p[3] = -p[3];
    const DoubleEvaluator evaluator(model, process);
    const std::vector<double> values = lane_values(evaluator, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      INFO(std::string(text), ", point ", i);
      const Point exact = Kinematics(model, process).nearest(as_exact(points[i]), "").point;
      const double truth = to_double(true_me2(Method::currents, model, process, exact, 17));
      CHECK(std::abs(values[i] / truth - 1) < 1e-10);
      CHECK(lane_values(evaluator, {points[i]})[0] == values[i]);
    }
  }
}

TEST_CASE("the test of a mass is Lorentz invariant") {
  const Model model = built_in_model("sm mt=173");
  const Process process = parse_process(model, "u u~ > t t~");
  const DoubleEvaluator evaluator(model, process);
  const Kinematics kinematics(model, process);
  const auto wrong_mass = doctest::Contains("leg 3 (t) is off shell");
  for (const int sqrts : {400, 13000}) {
    const Momenta<double> light = double_point(built_in_model("sm mt=160"), process, sqrts, 0);
    for (const double gamma : {0.0, 5.0, 300.0}) {
      const Momenta<double> wrong = seen_moving(light, {0, gamma / 3, 0, gamma});
      CHECK_THROWS_WITH_AS(lane_values(evaluator, {wrong}), wrong_mass, InputError);
      CHECK_THROWS_WITH_AS(kinematics.nearest(as_exact(wrong), ""), wrong_mass, InputError);
    }
  }
  const Momenta<double> right = double_point(model, process, 400, 0);
  // With four digits p^2 misses by far more than in the wrong points above.
  CHECK(lane_values(evaluator, {seen_moving(right, {0, 0, 0, 8}, 4)})[0] > 0);
  Momenta<double> unbalanced = right;
  unbalanced[2][1] = -unbalanced[2][1];
  CHECK_THROWS_WITH_AS(lane_values(evaluator, {right, seen_moving(unbalanced, {0, 0, 0, 3000})}),
                       doctest::Contains("point 2: momentum is not conserved"), InputError);
  unbalanced[0][1] = NAN;
  CHECK_THROWS_WITH_AS(lane_values(evaluator, {unbalanced}), doctest::Contains("not finite"),
                       InputError);
}

TEST_CASE("a point with one final particle in motion is moved as the exact one is") {
  const Model model = built_in_model("sm");
  const Process process = parse_process(model, "e+ e- > z");
  const DoubleEvaluator evaluator(model, process);
  const Kinematics kinematics(model, process);
  const double half = to_double(kinematics.masses()[2]) / 2;
  const Momenta<double> at_rest{{half, 0, 0, half}, {half, 0, 0, -half}, {2 * half, 0, 0, 0}};
  for (int step = 1; step <= 20; ++step) {
    Momenta<double> point = seen_moving(at_rest, {0, 0, 0, 0.237 * step}, 6);
    const Momenta<Mp> exact = kinematics.nearest(as_exact(point), "").point.momenta();
    DoubleEvaluator::Result result;
    evaluator.evaluate(point, {&result, 1}, [](std::size_t) { return ""; });
    for (int leg = 0; leg < 3; ++leg)
      CHECK(std::abs(point[leg][3] - to_double(exact[leg][3])) < 1e-11 * point[2][0]);
  }
}

}  // namespace
}  // namespace helicheck::test
