#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/random.h"
#include "symbolic/algebra/fraction.h"

namespace helicheck {

/// Values of i and of the variables of a field, modulo a prime. The field must outlive it.
class ResiduePoint {
 public:
  /// A random prime and point, at which every square root exists. A root that is not a plain one
  /// may be a product of others but for its sign, so there is a point for each choice of the signs
  /// of such roots. Too many roots are Unsupported.
  static std::vector<ResiduePoint> draw(const FractionField& field, Random& random);

  std::uint64_t sum(std::uint64_t a, std::uint64_t b) const;
  std::uint64_t product(std::uint64_t a, std::uint64_t b) const;
  /// Division by zero is an InputError.
  std::uint64_t power(std::uint64_t base, long exponent) const;

  std::uint64_t of(const Rational& number) const;
  /// Its bases have whole powers: see FractionField::with_whole_powers.
  std::uint64_t of(const Complex<Fraction>& value) const;

  /// The fraction of two integers below 10^9 that has the residue a/b, if there is one.
  std::optional<Rational> small_fraction(std::uint64_t a, std::uint64_t b) const;

 private:
  ResiduePoint(const FractionField& field, std::uint64_t prime);

  std::uint64_t of(const Polynomial& polynomial) const;
  std::uint64_t of(const Fraction& fraction) const;
  /// Gives the next variable a value at each point; false if a root does not exist.
  static bool extend(std::vector<ResiduePoint>& points, Random& random);

  const FractionField* field_;
  std::uint64_t prime_;
  std::uint64_t imaginary_unit_;
  std::vector<std::uint64_t> variables_;
};

}  // namespace helicheck
