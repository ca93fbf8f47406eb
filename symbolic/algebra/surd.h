#pragma once

#include <cln/rational.h>

#include <map>
#include <vector>

#include "base/complex.h"
#include "model/parameters.h"

namespace helicheck {

/// An exact number: a sum of CLN rationals, each times a power of sqrt(pi) and some square roots of
/// rationals. Couplings such as e = 2 sqrt(pi alpha) are of this kind.
class Surd {
 public:
  explicit Surd(int number = 0);

  bool is_zero() const { return terms_.empty(); }

  friend Surd operator+(const Surd& a, const Surd& b);
  friend Surd operator*(const Surd& a, const Surd& b);
  /// Division by a sum is Unsupported, and by zero a PoleError.
  friend Surd operator/(const Surd& a, const Surd& b);
  friend Surd operator-(Surd a);
  friend Surd operator-(const Surd& a, const Surd& b) { return a + -b; }
  friend bool operator==(const Surd& a, const Surd& b) { return (a - b).is_zero(); }
  Surd& operator+=(const Surd& b) { return *this = *this + b; }

 private:
  friend class SurdField;
  struct Term {
    cln::cl_RA rational;
    int powers_of_root_pi = 0;
    /// Bit k stands for the root of radicand k of the field.
    unsigned roots = 0;
  };
  void add(const Term& term);

  std::vector<Term> terms_;
  /// Of its field; not set for a rational.
  const std::vector<cln::cl_RA>* radicands_ = nullptr;
};

/// The exact values of formulas in the parameters of a model. It and the parameters must outlive
/// its numbers. A value that is no Surd is Unsupported.
class SurdField {
 public:
  explicit SurdField(const Parameters& parameters) : parameters_(&parameters) {}
  SurdField(const SurdField&) = delete;
  SurdField& operator=(const SurdField&) = delete;

  void define(const std::string& name, const Complex<Surd>& value) { known_[name] = value; }
  Complex<Surd> of(const Expr& formula);

  /// As a formula in numbers.
  Expr to_expr(const Surd& number) const;

 private:
  Complex<Surd> symbol(const std::string& name);
  Complex<Surd> power(const Expr& formula);
  Complex<Surd> square_root(const Complex<Surd>& radicand);
  Surd from(const Surd::Term& term) const;

  const Parameters* parameters_;
  std::map<std::string, Complex<Surd>> known_;
  /// No product of some of them is a square, so a Surd is zero only if it has no term.
  std::vector<cln::cl_RA> radicands_;
};

}  // namespace helicheck
