#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/complex.h"
#include "model/process.h"

/// The trace calculation is done once, on scalars that only record what is done to them. The record
/// then runs on floating-point numbers, on exact numbers or on polynomials.
namespace helicheck {

/// A real quantity that the calculation starts from. All momenta are taken as incoming.
struct Leaf {
  enum class Kind : std::uint8_t {
    real_part,       ///< of `constant`
    imaginary_part,  ///< of `constant`
    dot,             ///< of the momenta of two `legs`
    epsilon,         ///< of the momenta of four `legs`
  };
  Kind kind = Kind::real_part;
  Expr constant = 0;
  /// In rising order.
  std::vector<int> legs = {};
};

enum class Operation : std::uint8_t {
  leaf,
  add,
  subtract,
  multiply,
  negate,
  reciprocal,
  tower_real_part,       ///< of the sum over a KK tower, at this p^2
  tower_imaginary_part,  ///< likewise
};

/// Straight-line code.
struct Program {
  /// The operands are registers; that of Operation::leaf is a position in `leaves`.
  struct Step {
    Operation operation;
    int target;
    int a;
    int b;
  };
  std::vector<Leaf> leaves;
  std::vector<Step> steps;
  std::vector<int> outputs;
  int registers = 0;

  /// `numbers` gives leaf(Leaf), reciprocal(x) and the complex tower(x) in one number type.
  template <class Numbers>
  auto run(Numbers& numbers) const {
    using Number = decltype(numbers.leaf(leaves[0]));
    std::vector<Number> r(registers);
    for (const auto& [operation, target, a, b] : steps) {
      switch (operation) {
          // clang-format off
        case Operation::leaf:                 r[target] = numbers.leaf(leaves[a]); break;
        case Operation::add:                  r[target] = r[a] + r[b]; break;
        case Operation::subtract:             r[target] = r[a] - r[b]; break;
        case Operation::multiply:             r[target] = r[a] * r[b]; break;
        case Operation::negate:               r[target] = -r[a]; break;
        case Operation::reciprocal:           r[target] = numbers.reciprocal(r[a]); break;
        case Operation::tower_real_part:      r[target] = numbers.tower(r[a]).re; break;
        case Operation::tower_imaginary_part: r[target] = numbers.tower(r[a]).im; break;
          // clang-format on
      }
    }
    std::vector<Number> results;
    results.reserve(outputs.size());
    for (const int output : outputs) results.push_back(r[output]);
    return results;
  }
};

class Circuit;

/// A real scalar of a circuit. Equal wires have the same value, but not the reverse.
class Wire {
 public:
  /// 0, 1 or -1, which belong to every circuit.
  explicit Wire(int unit = 0) : node_(unit) {}

  bool is_zero() const { return node_ == 0; }

  friend Wire operator+(const Wire& a, const Wire& b);
  friend Wire operator*(const Wire& a, const Wire& b);
  friend Wire operator-(const Wire& a) { return {a.circuit_, -a.node_}; }
  friend Wire operator-(const Wire& a, const Wire& b) { return a + -b; }
  friend bool operator==(const Wire& a, const Wire& b) { return a.node_ == b.node_; }
  Wire& operator+=(const Wire& b) { return *this = *this + b; }
  Wire& operator-=(const Wire& b) { return *this = *this - b; }
  Wire& operator*=(const Wire& b) { return *this = *this * b; }

 private:
  friend class Circuit;
  Wire(Circuit* circuit, int node) : circuit_(circuit), node_(node) {}
  static Circuit& circuit_of(const Wire& a, const Wire& b);

  Circuit* circuit_ = nullptr;
  /// Negative for minus that node.
  int node_;
};

using Scalar = Complex<Wire>;

[[noreturn]] void refuse_large_process();

/// Records operations, and reuses the recent ones. A circuit that grows too large is Unsupported.
class Circuit {
 public:
  /// `parameters` must outlive it.
  explicit Circuit(const Parameters& parameters);
  ~Circuit();
  Circuit(const Circuit&) = delete;
  Circuit& operator=(const Circuit&) = delete;

  Wire number(const Rational& value);
  /// A formula in the parameters.
  Scalar constant(const Expr& formula);
  Wire leaf(const Leaf& leaf);
  Wire reciprocal(const Wire& x);
  Scalar tower(const Wire& p2);

  /// Only the steps that the outputs need.
  Program compile(const std::vector<Wire>& outputs);

 private:
  friend Wire operator+(const Wire& a, const Wire& b);
  friend Wire operator*(const Wire& a, const Wire& b);
  Wire record(Operation operation, int a, int b);
  /// A node that has the value of the wire, sign included.
  int node_of(const Wire& wire);
  std::optional<Rational> number_in(const Wire& wire) const;

  struct Record;
  std::unique_ptr<Record> record_;
};

}  // namespace helicheck
