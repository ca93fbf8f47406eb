#pragma once

#include <map>
#include <span>
#include <vector>

#include "base/complex.h"
#include "base/huge_pages.h"
#include "model/values.h"
#include "numeric/tape/tape.h"

namespace helicheck {

class Recorder;

/// A real number that a tape will compute: scale * constant * node, where node 0 is the number 1.
/// Signs and couplings ride along in front, so they cost nothing when the tape runs.
struct Value {
  double scale = 0;
  std::uint32_t constant = 0;
  std::uint32_t node = 0;
  /// Null in a plain number.
  Recorder* recorder = nullptr;

  Value(int number = 0) : scale(number) {}
  Value(Recorder* owner, Coefficient coefficient, std::uint32_t of_node)
      : scale(coefficient.scale), constant(coefficient.constant), node(of_node), recorder(owner) {}

  bool is_zero() const { return scale == 0; }
  /// `factor` is a small dyadic number.
  Value scaled(double factor) const { return {recorder, {scale * factor, constant}, node}; }
};

inline Value operator-(const Value& x) { return x.scaled(-1); }

using ComplexValue = Complex<Value>;

/// coefficient * node a * node b, with a >= b.
struct Product {
  std::uint32_t a;
  std::uint32_t b;
  Coefficient coefficient;
  auto operator<=>(const Product&) const = default;
};

/// A sum of products that becomes one step of the tape.
class Sum {
 public:
  Sum() = default;
  /// For a function of a sum that may have no term.
  explicit Sum(Recorder& recorder) : recorder_(&recorder) {}

  Sum& add(const Value& x, const Value& y = 1);
  /// Empties the sum.
  Value take(StepKind operation = StepKind::none);

 private:
  std::vector<Product> products_;
  Recorder* recorder_ = nullptr;
};

class ComplexSum {
 public:
  ComplexSum& add(const ComplexValue& z, const ComplexValue& w = 1) {
    re_.add(z.re, w.re).add(-z.im, w.im);
    im_.add(z.re, w.im).add(z.im, w.re);
    return *this;
  }
  ComplexValue take() { return {re_.take(), im_.take()}; }

 private:
  Sum re_;
  Sum im_;
};

Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a, const Value& b);
inline Value& operator-=(Value& a, const Value& b) { return a = a - b; }
Value operator*(const Value& a, const Value& b);
Value operator/(const Value& a, const Value& b);
Value sqrt(const Value& x);
/// 1 where x >= 0, else 0.
Value indicates_not_negative(const Value& x);
/// 1 where x = 0, else 0.
Value indicates_zero(const Value& x);

inline bool is_zero(const ComplexValue& z) { return z.re.is_zero() && z.im.is_zero(); }
ComplexValue times(const ComplexValue& z, const ComplexValue& w);

/// Collects the steps of a tape. A step is dropped only if it is zero term by term, and shared only
/// if it has the same terms as another: no decision rests on a numerical test point.
class Recorder {
 public:
  /// `parameters` must outlive it.
  Recorder(const Parameters& parameters, std::optional<TowerSum> tower);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// The next input. All inputs come before the first step.
  Value input();
  Value number(const Rational& exact);
  ComplexValue constant(const Expr& expr);
  Value real_constant(const Expr& expr) { return constant(expr).re; }
  Value knob(int number) { return {this, {1, constants_.knob(number)}, 0}; }

  /// The terms of all steps so far.
  std::size_t operations() const { return products_.size(); }

  /// The steps that the outputs need, in an order that keeps few slots alive.
  Tape finish(const std::vector<Value>& outputs);

 private:
  friend class Sum;

  struct Node {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    StepKind operation = StepKind::none;
  };
  /// Node 0 marks a free place.
  struct HashedNode {
    std::uint32_t node = 0;
    std::uint32_t hash = 0;
  };

  Value new_number(const Rational& exact);
  Value step(std::vector<Product>& products, StepKind operation);
  void collect(std::vector<Product>& products);
  std::uint32_t shared_node(const std::vector<Product>& products, StepKind operation);
  void grow_table();
  std::span<const Product> products_of(std::uint32_t node) const {
    return {products_.data() + nodes_[node].first, nodes_[node].count};
  }
  std::vector<bool> needed_for(const std::vector<std::uint32_t>& outputs) const;
  std::vector<bool> first_twins(const std::vector<bool>& needed) const;
  std::vector<std::uint32_t> schedule(const std::vector<bool>& needed,
                                      const std::vector<bool>& has_twin) const;

  const Parameters& parameters_;
  Constants constants_;
  Values values_;
  std::optional<TowerSum> tower_;
  std::map<Rational, Value> numbers_;
  std::uint32_t inputs_ = 0;
  LargeVector<Node> nodes_;
  LargeVector<Product> products_;
  /// With open addressing.
  LargeVector<HashedNode> table_;
};

}  // namespace helicheck
