#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "base/rational.h"

namespace helicheck {

/// The fraction of two integers up to `bound` that has this residue, if there is one.
std::optional<Rational> fraction_with_residue(std::uint64_t residue, std::uint64_t prime,
                                              long bound);

/// The values of a rational function at three random points, modulo the prime 2^61 - 1.
///
/// By the lemma of Schwartz and Zippel, different functions of degree d agree at one such point
/// with a probability of at most d/2^61. So fingerprints tell, without any algebra, which functions
/// are zero or multiples of each other.
class Fingerprint {
 public:
  explicit Fingerprint(const Rational& number);
  /// Of an independent variable. The same number gives the same points in every run.
  static Fingerprint variable(std::uint64_t number);

  bool is_zero() const { return *this == Fingerprint(); }
  Fingerprint power(int exponent) const;

  /// The same for all multiples of a function that is not zero.
  std::uint64_t hash_of_multiples() const;
  /// The number a/b, if it is one with a small numerator and denominator.
  friend std::optional<Rational> small_ratio(const Fingerprint& a, const Fingerprint& b);

  friend Fingerprint operator+(Fingerprint a, const Fingerprint& b);
  friend Fingerprint operator*(Fingerprint a, const Fingerprint& b);
  bool operator==(const Fingerprint&) const = default;

 private:
  Fingerprint() = default;
  std::array<std::uint64_t, 3> values_ = {};
};

}  // namespace helicheck
