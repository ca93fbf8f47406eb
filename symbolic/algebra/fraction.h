#pragma once

#include <map>

#include "base/multiprecision.h"
#include "model/expr.h"
#include "symbolic/algebra/polynomial.h"

namespace helicheck {

/// A real rational function with square roots: a polynomial times powers of the bases of its field.
/// Denominators stay factorised and common factors stay outside, so a sum needs no gcd.
/// It is zero exactly if its polynomial is.
struct Fraction {
  Polynomial polynomial;
  /// Twice the power of each base that is there.
  std::map<int, int> halves = {};

  Fraction() = default;
  explicit Fraction(int number) : polynomial(number) {}
  explicit Fraction(Polynomial numerator, std::map<int, int> powers = {})
      : polynomial(std::move(numerator)), halves(std::move(powers)) {}

  bool is_zero() const { return polynomial.is_zero(); }

  friend Fraction operator+(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Fraction& b);
  /// Division by zero is an InputError.
  friend Fraction operator/(const Fraction& a, const Fraction& b);
  friend Fraction operator-(const Fraction& a) { return Fraction(-a.polynomial, a.halves); }
  friend Fraction operator-(const Fraction& a, const Fraction& b);
  friend bool operator==(const Fraction& a, const Fraction& b) { return (a - b).is_zero(); }
  Fraction& operator+=(const Fraction& b) { return *this = *this + b; }
  Fraction& operator-=(const Fraction& b) { return *this = *this - b; }
};

/// The field was made with too few variables.
struct OutOfVariables : std::exception {};

/// The variables and bases of the fractions on this thread, for a scope.
///
/// Each variable has a sample value. A base is irreducible and positive at the sample, so that
/// sqrt(x^2) is x or -x as it is there.
class FractionField {
 public:
  struct Variable {
    /// What it stands for.
    Expr meaning;
    Mp sample;
    /// If it is a square root. No polynomial of a fraction has a higher power of it than the first.
    std::optional<Fraction> square = {};
  };

  explicit FractionField(int capacity);
  ~FractionField();
  FractionField(const FractionField&) = delete;
  FractionField& operator=(const FractionField&) = delete;

  int add_variable(Variable variable);
  const std::vector<Variable>& variables() const { return variables_; }
  const Polynomial& base(int which) const { return bases_[which]; }
  Expr to_expr(const Polynomial& polynomial) const;

  /// With no factor left in the polynomial that the denominator has too.
  Fraction cancelled(Fraction fraction) const;
  /// With a number for its polynomial.
  Fraction factored(const Fraction& fraction);
  /// With a variable in the polynomial for the root of each base that has a half power.
  Fraction with_whole_powers(Fraction fraction);
  /// Whether it is the root of a prime, or of a base that has no root in it. No product of other
  /// such roots can equal it.
  bool is_plain_root(int variable) const;
  Complex<Fraction> square_root(const Fraction& radicand);
  Fraction substituted(const Fraction& fraction, int variable, const Fraction& value) const;

 private:
  friend Fraction operator+(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Fraction& b);
  friend Fraction operator/(const Fraction& a, const Fraction& b);

  Mp sample(const Polynomial& polynomial) const;
  int base_number(const Polynomial& base);
  /// base^(halves/2), for halves > 0
  const Polynomial& power_of_base(int base, int halves);
  Fraction with_roots_reduced(Fraction fraction) const;
  Fraction inverse(Fraction fraction);

  PolynomialRing ring_;
  FractionField* outer_;
  std::size_t capacity_;
  std::vector<Variable> variables_;
  std::vector<Polynomial> bases_;
  /// The variable for the root of each base that needed one.
  std::map<int, int> roots_;
  std::map<std::pair<int, int>, Polynomial> powers_;
  bool has_squares_ = false;
};

}  // namespace helicheck
