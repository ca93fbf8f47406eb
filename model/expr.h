#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/rational.h"

namespace helicheck {

/// An exact formula as plain, immutable data: the value of a parameter, a coupling, a reference
/// result. Unlike GiNaC's expressions it keeps its order and may be shared between threads. It
/// folds numbers and does no other algebra.
class Expr {
 public:
  enum class Kind : std::uint8_t { number, imaginary_unit, pi, symbol, sum, product, power, call };

  Expr() : Expr(0) {}
  Expr(int number) : Expr(Rational(number)) {}
  Expr(const Rational& number);
  Expr(double) = delete;

  static Expr i();
  static Expr pi();
  static Expr symbol(std::string name);
  /// Flattened, with its number last.
  static Expr sum(const std::vector<Expr>& terms);
  /// Flattened, with its number first and then at most one i.
  static Expr product(const std::vector<Expr>& factors);
  /// Division by an exact zero, or a number beyond the limits, is an InputError.
  static Expr power(const Expr& base, const Expr& exponent);
  /// model/values.h lists the functions that have a value.
  static Expr call(std::string name, std::vector<Expr> arguments);

  Kind kind() const;
  const Rational& number() const;
  const std::string& name() const;
  /// Terms, factors, {base, exponent} or arguments.
  const std::vector<Expr>& operands() const;

  bool is_number() const { return kind() == Kind::number; }
  bool is_zero() const { return is_number() && number() == 0; }
  std::optional<long> integer() const;

  /// The same tree. Equal values may well have different trees.
  friend bool operator==(const Expr& a, const Expr& b);

 private:
  struct Node;
  explicit Expr(Node node);
  std::shared_ptr<const Node> node_;
};

Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator-(const Expr& a);
Expr operator*(const Expr& a, const Expr& b);
Expr operator/(const Expr& a, const Expr& b);
Expr pow(const Expr& base, const Expr& exponent);
Expr sqrt(const Expr& radicand);

/// The same operation on other operands.
Expr with_operands(const Expr& expr, std::vector<Expr> operands);

/// Replaces each symbol for which `replacement` gives something.
Expr substitute(const Expr& expr,
                const std::function<std::optional<Expr>(const std::string&)>& replacement);

std::set<std::string> symbols_of(const Expr& expr);

/// Text in + - * / ^ ( ) sqrt pi I that parse_formula reads back.
std::string to_string(const Expr& expr);

}  // namespace helicheck
