#include "base/exact/exact_real.h"

#include <algorithm>
#include <cmath>

#include "base/exact/exact_node.h"

/// The operations on exact numbers. Each brings its result to a form in which the proof of a zero
/// can recognise equal values: fractions are folded, and a function's argument is made positive.
namespace helicheck {
namespace {

using ExactOperation = ExactNode::Operation;

std::size_t size_in_bits(const Rational& x) {
  return mpz_sizeinbase(x.get_num_mpz_t(), 2) + mpz_sizeinbase(x.get_den_mpz_t(), 2);
}

/// Longer fractions would grow with each operation, and cost more than their balls.
bool are_short_fractions(const ExactReal& a, const ExactReal& b) {
  constexpr std::size_t most_bits = 1024;
  return a.rational() != nullptr && b.rational() != nullptr &&
         size_in_bits(*a.rational()) + size_in_bits(*b.rational()) <= most_bits;
}

bool is_one(const ExactReal& x) { return x.rational() != nullptr && *x.rational() == 1; }

bool is_made_by(const ExactReal& x, ExactOperation operation) {
  return !x.is_zero() && x.node()->operation == operation;
}

ExactReal operand_of(const ExactReal& x, std::size_t which) {
  return ExactReal(x.node()->operands[which]);
}

ExactReal reciprocal_of(const ExactReal& x) {
  if (x.is_zero()) return ExactReal::undefined();
  if (x.rational() != nullptr) return Rational(1 / *x.rational());
  return exact_operation(ExactOperation::reciprocal, x);
}

Complex<ExactReal> phasor_power(const Complex<ExactReal>& unit, long exponent) {
  Complex<ExactReal> result = 1;
  for (long i = 0; i < std::labs(exponent); ++i) result *= unit;
  return exponent < 0 ? conj(result) : result;
}

/// The multiples of 15 degrees have square roots for their sines.
std::optional<Complex<ExactReal>> special_phasor(const ExactReal& angle) {
  const Ball steps = angle.node()->rough * 12 / Ball::pi();
  if (!(steps.magnitude() < 6)) return std::nullopt;
  const int nearest = static_cast<int>(std::lround(to_double(steps.midpoint())));
  if (nearest == 0 || !steps.overlaps(nearest) || !(12 * angle == nearest * ExactReal::pi()))
    return std::nullopt;
  const int turned = (nearest % 24 + 24) % 24;
  const ExactReal root3 = sqrt(ExactReal(3));
  const std::array<ExactReal, 7> sines_squared{0,    (2 - root3) / 4, 0.25, 0.5,
                                               0.75, (2 + root3) / 4, 1};
  return phasor_power(Complex<ExactReal>::i(), turned / 6) *
         Complex(sqrt(sines_squared[6 - turned % 6]), sqrt(sines_squared[turned % 6]));
}

/// Takes sums and small multiples of angles apart by the addition theorems, `levels` deep.
Complex<ExactReal> expanded_phasor(const ExactReal& angle, int levels) {
  if (angle.is_zero()) return 1;
  if (!angle.is_finite()) return {angle, angle};
  if (const auto special = special_phasor(angle)) return *special;
  if (is_made_by(angle, ExactOperation::arctangent)) {
    const ExactReal tangent = operand_of(angle, 0);
    return Complex<ExactReal>(1, tangent) / sqrt(1 + tangent * tangent);
  }
  if (levels > 0 && is_made_by(angle, ExactOperation::sum)) {
    return expanded_phasor(operand_of(angle, 0), levels - 1) *
           expanded_phasor(operand_of(angle, 1), levels - 1);
  }
  if (levels > 0 && is_made_by(angle, ExactOperation::product)) {
    const Rational* times = operand_of(angle, 0).rational();
    if (times != nullptr && times->get_den() == 1 && abs(*times) <= 6)
      return phasor_power(expanded_phasor(operand_of(angle, 1), levels - 1),
                          times->get_num().get_si());
  }
  if (angle.sign() == -1) return conj(expanded_phasor(-angle, 0));
  const ExactReal sine = exact_operation(ExactOperation::sine, angle);
  return {exact_operation(ExactOperation::cosine, angle, sine), sine};
}

}  // namespace

ExactReal::ExactReal(const Rational& number) {
  if (number == 0) return;
  auto node = std::make_shared<ExactNode>(ExactOperation::rational);
  node->leaf = number;
  node->span = static_cast<int>(std::min<std::size_t>(size_in_bits(number) / 6, 25'000));
  *this = settled(std::move(node));
}

ExactReal::ExactReal(const Mp& number) {
  if (!helicheck::is_finite(number)) {
    *this = undefined();
  } else if (number != 0) {
    auto node = std::make_shared<ExactNode>(ExactOperation::enclosed);
    node->leaf = [ball = Ball(number)] { return ball; };
    node->span = number.precision();
    *this = settled(std::move(node));
  }
}

ExactReal ExactReal::pi() { return settled(std::make_shared<ExactNode>(ExactOperation::pi)); }

ExactReal ExactReal::undefined() {
  auto node = std::make_shared<ExactNode>(ExactOperation::enclosed);
  node->leaf = Ball::unbounded;
  node->rough = Ball::unbounded();
  return ExactReal(std::move(node));
}

ExactReal ExactReal::enclosed_by(std::function<Ball()> enclosure) {
  auto node = std::make_shared<ExactNode>(ExactOperation::enclosed);
  node->leaf = std::move(enclosure);
  return settled(std::move(node));
}

bool ExactReal::is_finite() const { return is_zero() || node_->rough.is_finite(); }

std::optional<int> ExactReal::sign() const { return is_zero() ? 0 : node_->rough.sign(); }

const Rational* ExactReal::rational() const {
  static const Rational zero;
  return is_zero() ? &zero : std::get_if<Rational>(&node_->leaf);
}

ExactReal operator+(const ExactReal& a, const ExactReal& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  if (are_short_fractions(a, b)) return Rational(*a.rational() + *b.rational());
  return exact_operation(ExactOperation::sum, a, b);
}

ExactReal operator*(const ExactReal& a, const ExactReal& b) {
  if (!a.is_finite() || !b.is_finite()) return ExactReal::undefined();
  if (a.is_zero() || is_one(b)) return a;
  if (b.is_zero() || is_one(a)) return b;
  if (are_short_fractions(a, b)) return Rational(*a.rational() * *b.rational());
  if (a.node() == b.node() && is_made_by(a, ExactOperation::square_root) && a.sign())
    return operand_of(a, 0);
  // A fraction comes first.
  return b.rational() != nullptr ? exact_operation(ExactOperation::product, b, a)
                                 : exact_operation(ExactOperation::product, a, b);
}

ExactReal operator/(const ExactReal& a, const ExactReal& b) { return a * reciprocal_of(b); }

ExactReal sqrt(const ExactReal& x) {
  if (x.is_zero() || x.sign() == -1) return 0;
  const Rational* fraction = x.rational();
  if (fraction != nullptr && mpz_perfect_square_p(fraction->get_num_mpz_t()) != 0 &&
      mpz_perfect_square_p(fraction->get_den_mpz_t()) != 0) {
    return Rational(sqrt(fraction->get_num()), sqrt(fraction->get_den()));
  }
  if (is_made_by(x, ExactOperation::product) && x.sign() &&
      x.node()->operands[0] == x.node()->operands[1]) {
    return abs(operand_of(x, 0));
  }
  return exact_operation(ExactOperation::square_root, x);
}

ExactReal abs(const ExactReal& x) {
  if (!x.sign()) return sqrt(x * x);
  return x.sign() == -1 ? -x : x;
}

ExactReal exp(const ExactReal& x) {
  if (x.is_zero()) return 1;
  if (is_made_by(x, ExactOperation::logarithm)) return operand_of(x, 0);
  if (x.sign() == -1) {
    const ExactReal inverse = exp(-x);
    if (inverse.is_finite()) return 1 / inverse;
  }
  return exact_operation(ExactOperation::exponential, x);
}

ExactReal log(const ExactReal& x) {
  if (x.sign() != 1) return ExactReal::undefined();
  if (is_made_by(x, ExactOperation::exponential)) return operand_of(x, 0);
  const std::optional<int> side = (x - 1).sign();
  if (side == 0) return 0;
  return side == -1 ? -exact_operation(ExactOperation::logarithm, 1 / x)
                    : exact_operation(ExactOperation::logarithm, x);
}

ExactReal atan(const ExactReal& x) {
  if (x.is_zero()) return 0;
  if (x.sign() == -1) return -atan(-x);
  return x == 1 ? ExactReal::pi() / 4 : exact_operation(ExactOperation::arctangent, x);
}

ExactReal tgamma(const ExactReal& x) {
  constexpr int most_factors = 200;
  const Rational* number = x.rational();
  if (number == nullptr || number->get_den() > 2 || abs(*number) > most_factors)
    return exact_operation(ExactOperation::gamma, x);
  if (number->get_den() == 1 && *number <= 0) return ExactReal::undefined();
  if (*number < 0) return tgamma(x + 1) / x;
  if (*number > 1) return (x - 1) * tgamma(x - 1);
  return *number == 1 ? 1 : sqrt(ExactReal::pi());
}

Complex<ExactReal> phasor(const ExactReal& angle) {
  constexpr int levels = 4;
  // What is recognised must not depend on the caller's precision.
  const WorkingPrecision precision(30);
  return expanded_phasor(angle, levels);
}

}  // namespace helicheck
