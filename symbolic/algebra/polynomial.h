#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/limits.h"
#include "base/rational.h"

namespace helicheck {

/// Multiplied out, a formula goes beyond the limits.
class FormulaTooLarge : public Unsupported {
 public:
  FormulaTooLarge(const std::string& message, std::size_t operations)
      : Unsupported(message), operations_(operations) {}

  /// Those on terms that it took to find this out.
  std::size_t operations() const { return operations_; }

 private:
  std::size_t operations_;
};

/// Makes polynomials in so many variables available on this thread, for a scope. Those made in it
/// must not outlive it. Arithmetic that goes beyond the limits of a formula is FormulaTooLarge.
class PolynomialRing {
 public:
  explicit PolynomialRing(int variables);
  ~PolynomialRing();
  PolynomialRing(const PolynomialRing&) = delete;
  PolynomialRing& operator=(const PolynomialRing&) = delete;
};

struct Monomial {
  Rational coefficient = 1;
  /// Of each variable.
  std::vector<int> powers = {};
};

/// With rational coefficients. FLINT does the work: unlike GiNaC it keeps a fixed order of terms,
/// and factorises thousands of them in a moment.
class Polynomial {
 public:
  Polynomial();
  Polynomial(const Rational& number);
  explicit Polynomial(const std::vector<Monomial>& terms);
  explicit Polynomial(const Monomial& monomial) : Polynomial(std::vector{monomial}) {}
  static Polynomial variable(int which);

  Polynomial(const Polynomial& other);
  Polynomial(Polynomial&& other) noexcept;
  Polynomial& operator=(Polynomial other) noexcept;
  ~Polynomial();

  /// The number of terms.
  std::size_t size() const;
  bool is_zero() const { return size() == 0; }
  std::optional<Rational> number() const;
  /// In falling lexical order.
  std::vector<Monomial> terms() const;
  /// In each variable.
  std::vector<int> degrees() const;
  Polynomial coefficient(int variable, int power) const;
  /// With -x for the variable x.
  Polynomial reflected(int variable) const;
  /// What leaves coprime integer coefficients, the first of them positive.
  Rational content() const;

  std::optional<Polynomial> divided_by(const Polynomial& divisor) const;
  /// The irreducible factors, each of content 1, and their multiplicities.
  std::vector<std::pair<Polynomial, int>> factors() const;

  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend bool operator==(const Polynomial& a, const Polynomial& b);

 private:
  /// FLINT's structure. Its headers define macros that must not spread.
  struct Flint;
  Flint* flint();
  const Flint* flint() const;
  alignas(void*) std::array<unsigned char, 7 * sizeof(void*)> storage_;
};

Polynomial pow(const Polynomial& base, int exponent);

void require_moderate_degree(long degree);
void require_moderate_size(std::size_t terms, std::size_t limit = limits::formula_terms);

/// Those done so far in the present ring.
std::size_t operations_on_terms();
/// For algebra that would go beyond the limit of such operations.
[[noreturn]] void refuse_long_algebra();

}  // namespace helicheck
