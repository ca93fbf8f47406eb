#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>

#include "base/ball/ball.h"

/// Real numbers that are kept as the operations which made them, so that they can be enclosed to
/// any precision later on.
///
/// The sign of each is settled as it is made. A rough ball nearly always tells it. Where terms
/// cancel, the precision rises, and a ball that stays around zero is handed to an algebraic proof
/// (zero_proof.h). A number that is proved to vanish becomes the plain zero. If neither way
/// succeeds, the number is known to be tiny, and has no sign.
namespace helicheck {

struct ExactNode;

/// Immutable, so threads may share it.
class ExactReal {
 public:
  ExactReal() = default;
  ExactReal(int number) : ExactReal(Rational(number)) {}
  ExactReal(double number) : ExactReal(Rational(number)) {}
  ExactReal(const Rational& number);
  explicit ExactReal(const Mp& number);
  explicit ExactReal(std::shared_ptr<const ExactNode> node) : node_(std::move(node)) {}

  static ExactReal pi();
  /// What 1/0 and log(0) give, and all that is computed from them.
  static ExactReal undefined();
  /// The number that `enclosure` encloses at each working precision, ever more tightly.
  static ExactReal enclosed_by(std::function<Ball()> enclosure);

  bool is_finite() const;
  /// True only where it is proved.
  bool is_zero() const { return node_ == nullptr; }
  /// -1, 0 or 1. Nothing if the number is not finite, or too near zero for a decision.
  std::optional<int> sign() const;
  /// Null unless the number is held as a fraction.
  const Rational* rational() const;
  /// Null for zero.
  const std::shared_ptr<const ExactNode>& node() const { return node_; }

  ExactReal& operator+=(const ExactReal& x) { return *this = *this + x; }
  ExactReal& operator-=(const ExactReal& x) { return *this = *this - x; }
  friend ExactReal operator+(const ExactReal& a, const ExactReal& b);
  friend ExactReal operator*(const ExactReal& a, const ExactReal& b);
  friend ExactReal operator/(const ExactReal& a, const ExactReal& b);
  friend ExactReal operator-(const ExactReal& x) { return -1 * x; }
  friend ExactReal operator-(const ExactReal& a, const ExactReal& b) { return a + -b; }

  /// Each is true only where it is proved.
  friend bool operator==(const ExactReal& a, const ExactReal& b) { return (a - b).is_zero(); }
  friend bool operator<(const ExactReal& a, const ExactReal& b) { return (a - b).sign() == -1; }
  friend bool operator>(const ExactReal& a, const ExactReal& b) { return b < a; }

  /// The root of max(x, 0).
  friend ExactReal sqrt(const ExactReal& x);
  friend ExactReal abs(const ExactReal& x);
  friend ExactReal exp(const ExactReal& x);
  friend ExactReal log(const ExactReal& x);
  friend ExactReal atan(const ExactReal& x);
  friend ExactReal tgamma(const ExactReal& x);

 private:
  std::shared_ptr<const ExactNode> node_;
};

/// cos(angle) + i sin(angle)
Complex<ExactReal> phasor(const ExactReal& angle);

/// Encloses exact numbers, and remembers their common parts. Keep one to one thread.
class Encloser {
 public:
  /// With all digits of the working precision correct, however the terms of `x` cancel. A number
  /// without a sign gets a tiny ball around zero.
  Ball ball(const ExactReal& x);
  /// The midpoint of ball(), or 0 if that lies around zero.
  Mp rounded(const ExactReal& x);

  /// One pass at the working precision, which loses the digits that cancel.
  const Ball& one_pass(const std::shared_ptr<const ExactNode>& node);

 private:
  using Balls = std::unordered_map<std::shared_ptr<const ExactNode>, Ball>;
  std::map<int, Balls> by_precision_;
};

}  // namespace helicheck
