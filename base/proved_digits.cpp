#include "base/proved_digits.h"

#include <algorithm>

namespace helicheck {
namespace {

/// What an ordinary computation loses to rounding, with room to spare.
constexpr int spare_ball_digits = 12;

/// An amplitude cancels through a few powers of a small ratio of the inputs, and its square through
/// twice as many.
int deepest_ball_precision(int digits, int input_digits) {
  return digits + 400 + 12 * input_digits;
}

CorrectNumber number_in(const Ball& ball) {
  const CorrectNumber number{ball.midpoint()};
  if (!is_finite(number.value))
    throw InputError("a result is beyond the range of the arithmetic, about 10^300000000");
  if (!ball.contains_zero() && number.value != 0) return number;
  return {Mp(0), abs(ball).upper()};
}

}  // namespace

std::vector<Ball> enclosed(const std::function<std::vector<Ball>()>& compute, int digits,
                           int input_digits) {
  const int deepest = deepest_ball_precision(digits, input_digits);
  for (int precision = digits + spare_ball_digits; precision < 8 * deepest;) {
    const WorkingPrecision working(precision);
    std::vector<Ball> balls;
    try {
      balls = compute();
    } catch (const SignUnknown&) {
      if (precision >= deepest) throw;
      balls = {Ball::unbounded()};
    }
    int next = precision;
    for (const Ball& ball : balls) {
      if (ball.sign() && ball.correct_digits() < digits) {
        const auto missing = static_cast<int>(digits - ball.correct_digits());
        next = std::max(next, precision + missing + spare_ball_digits);
      } else if (!ball.sign() && precision < deepest) {
        next = std::max(next, 6 * precision < deepest ? 3 * precision : deepest);
      } else if (!ball.is_finite()) {
        throw PoleError("a denominator vanishes: this point is a pole");
      }
    }
    if (next == precision) return balls;
    precision = next;
  }
  throw PoleError("the value does not settle at any precision: this point is singular");
}

std::vector<CorrectNumber> correctly_rounded(
    const std::function<std::vector<Ball>(int digits)>& balls_with, int digits) {
  constexpr int last_guard = 400;
  for (int guard = 4;; guard *= 10) {
    const WorkingPrecision working(digits + guard + spare_ball_digits);
    std::vector<CorrectNumber> numbers;
    bool decided = true;
    for (const Ball& ball : balls_with(digits + guard)) {
      if (numbers.emplace_back(number_in(ball)).bound) continue;
      if (guard == last_guard && ball.correct_digits() <= digits)
        throw InputError("a result does not reach the digits asked for at any precision");
      decided = decided && to_decimal(ball.lower(), digits) == to_decimal(ball.upper(), digits);
    }
    if (decided || guard == last_guard) return numbers;
  }
}

std::string bound_text(const Mp& bound) {
  // Rounding to two digits takes off less than a twentieth.
  return to_decimal(bound * 1.06, 2);
}

}  // namespace helicheck
