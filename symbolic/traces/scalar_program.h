#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "base/complex.h"
#include "model/process.h"

/// The scalar part of a trace calculation, as straight-line code.
///
/// The Dirac and Lorentz algebra is done once, with coefficients that only record the sums and
/// products that are made of them. The recorded program then runs on floating-point numbers (eval),
/// on exact numbers (the exact checks) or on polynomials (derive).
namespace helicheck {

/// A real quantity that the calculation starts from. All momenta are taken as incoming.
struct ScalarInput {
  enum class Kind : std::uint8_t {
    real_part,       ///< of `formula`
    imaginary_part,  ///< of `formula`
    dot,             ///< of the momenta of two `legs`
    epsilon,         ///< of the momenta of four `legs`
  };
  Kind kind = Kind::real_part;
  /// In the parameters. A function in a form factor also has momentum_product()s of the legs.
  Expr formula = 0;
  /// In rising order.
  std::vector<int> legs = {};
  /// Any root in `formula` is of a number that is positive at all physical momenta.
  bool has_one_branch = false;
};

enum class ScalarOperation : std::uint8_t {
  input,
  add,
  subtract,
  multiply,
  negate,
  reciprocal,
  tower_real_part,       ///< of the sum over a KK tower, at this p^2
  tower_imaginary_part,  ///< likewise
};

/// Straight-line code.
struct ScalarProgram {
  /// The operands are registers; that of ScalarOperation::input is a position in `inputs`.
  struct Step {
    ScalarOperation operation;
    int target;
    int a;
    int b;
  };
  std::vector<ScalarInput> inputs;
  std::vector<Step> steps;
  std::vector<int> outputs;
  int registers = 0;

  /// `numbers` gives input(ScalarInput), reciprocal(x) and the complex tower(x) in one number type.
  template <class Number, class Numbers>
  Number result_of(const Step& step, const std::vector<Number>& r, Numbers& numbers) const {
    const auto& [operation, target, a, b] = step;
    switch (operation) {
        // clang-format off
      case ScalarOperation::input:                return numbers.input(inputs[a]);
      case ScalarOperation::add:                  return r[a] + r[b];
      case ScalarOperation::subtract:             return r[a] - r[b];
      case ScalarOperation::multiply:             return r[a] * r[b];
      case ScalarOperation::negate:               return -r[a];
      case ScalarOperation::reciprocal:           return numbers.reciprocal(r[a]);
      case ScalarOperation::tower_real_part:      return numbers.tower(r[a]).re;
      case ScalarOperation::tower_imaginary_part: break;
        // clang-format on
    }
    return numbers.tower(r[a]).im;
  }

  template <class Numbers>
  auto run(Numbers& numbers) const {
    using Number = decltype(numbers.input(inputs[0]));
    std::vector<Number> r(registers);
    for (const Step& step : steps) r[step.target] = result_of(step, r, numbers);
    std::vector<Number> results;
    results.reserve(outputs.size());
    for (const int output : outputs) results.push_back(r[output]);
    return results;
  }
};

class ScalarRecorder;

/// A real coefficient, as its place in a recording. Those that compare equal have the same value,
/// but the same value may be recorded in two ways.
class RealScalar {
 public:
  /// 0, 1 or -1, which belong to every recorder.
  explicit RealScalar(int unit = 0) : node_(unit) {}

  bool is_zero() const { return node_ == 0; }

  friend RealScalar operator+(const RealScalar& a, const RealScalar& b);
  friend RealScalar operator*(const RealScalar& a, const RealScalar& b);
  friend RealScalar operator-(const RealScalar& a) { return {a.recorder_, -a.node_}; }
  friend RealScalar operator-(const RealScalar& a, const RealScalar& b) { return a + -b; }
  friend bool operator==(const RealScalar& a, const RealScalar& b) { return a.node_ == b.node_; }
  RealScalar& operator+=(const RealScalar& b) { return *this = *this + b; }
  RealScalar& operator-=(const RealScalar& b) { return *this = *this - b; }
  RealScalar& operator*=(const RealScalar& b) { return *this = *this * b; }

 private:
  friend class ScalarRecorder;
  RealScalar(ScalarRecorder* recorder, int node) : recorder_(recorder), node_(node) {}
  static ScalarRecorder& recorder_of(const RealScalar& a, const RealScalar& b);

  ScalarRecorder* recorder_ = nullptr;
  /// Negative for minus that node.
  int node_;
};

using Scalar = Complex<RealScalar>;

[[noreturn]] void refuse_large_process();

/// A process is refused by an estimate, before the work. If the estimate let it pass, it is stopped
/// only at this multiple of a limit.
inline constexpr std::size_t margin_of_estimate = 3;

/// Records operations, and reuses the recent ones. A recording that grows too large is Unsupported.
class ScalarRecorder {
 public:
  /// `parameters` must outlive it.
  explicit ScalarRecorder(const Parameters& parameters);
  ~ScalarRecorder();
  ScalarRecorder(const ScalarRecorder&) = delete;
  ScalarRecorder& operator=(const ScalarRecorder&) = delete;

  RealScalar number(const Rational& value);
  /// A formula in the parameters.
  Scalar constant(const Expr& formula);
  /// The size of a real constant, such as a mass that may be negative.
  RealScalar magnitude(const Expr& formula);
  RealScalar input(const ScalarInput& input);
  RealScalar reciprocal(const RealScalar& x);
  Scalar reciprocal(const Scalar& z);
  Scalar tower(const RealScalar& p2);

  /// The number of operations so far.
  std::size_t size() const;

  /// Only the steps that the outputs need.
  ScalarProgram compile(const std::vector<RealScalar>& outputs);

 private:
  friend RealScalar operator+(const RealScalar& a, const RealScalar& b);
  friend RealScalar operator*(const RealScalar& a, const RealScalar& b);
  RealScalar record(ScalarOperation operation, int a, int b);
  /// A node that has the value of the scalar, sign included.
  int node_of(const RealScalar& scalar);
  std::optional<Rational> number_in(const RealScalar& scalar) const;

  struct Record;
  std::unique_ptr<Record> record_;
};

}  // namespace helicheck
