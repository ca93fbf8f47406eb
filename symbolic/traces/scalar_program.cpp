#include "symbolic/traces/scalar_program.h"

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/limits.h"
#include "model/values.h"

namespace helicheck {
namespace {

struct Node {
  ScalarOperation operation;
  int a;
  int b;
  bool operator==(const Node&) const = default;
};

constexpr int recent_bits = 14;

/// Whether a formula has a real and an imaginary part. This is read from its form, term by term: a
/// part that only cancels at the present values of the parameters must stay in a derived formula.
struct Parts {
  bool real = false;
  bool imaginary = false;
};

Parts parts_of(const Expr& formula, Values& values) {
  if (formula.kind() == Expr::Kind::sum) {
    Parts sum;
    for (const Expr& term : formula.operands()) {
      const Parts parts = parts_of(term, values);
      sum = {sum.real || parts.real, sum.imaginary || parts.imaginary};
    }
    return sum;
  }
  if (formula.kind() == Expr::Kind::product) {
    Parts product{.real = true};
    for (const Expr& factor : formula.operands()) {
      const auto [real, imaginary] = parts_of(factor, values);
      product = {(product.real && real) || (product.imaginary && imaginary),
                 (product.real && imaginary) || (product.imaginary && real)};
    }
    return product;
  }
  if (formula.kind() == Expr::Kind::imaginary_unit) return {.imaginary = true};
  const ExactComplex value = values.exact(formula);
  return {.real = true, .imaginary = !value.im.is_zero() || value.re.is_zero()};
}

}  // namespace

void refuse_large_process() {
  throw Unsupported("the process is too large for traces: use --method currents");
}

struct ScalarRecorder::Record {
  Values values;
  std::vector<Node> nodes = {};
  std::vector<ScalarInput> inputs = {};
  /// Finds repeated operations: for each hash value, the node of the last one. A table of all
  /// operations would find a few more, but be slow, as it would not fit the processor's cache.
  std::vector<int> recent = std::vector(1 << recent_bits, 0);
  std::map<Rational, RealScalar> numbers = {};
  std::map<std::string, Scalar> constants = {};
};

ScalarRecorder::ScalarRecorder(const Parameters& parameters)
    : record_(std::make_unique<Record>(Record{Values(parameters)})) {
  number(0);
  number(1);
}

ScalarRecorder::~ScalarRecorder() = default;

RealScalar ScalarRecorder::record(ScalarOperation operation, int a, int b) {
  const Node node{operation, a, b};
  const std::uint64_t key =
      (static_cast<std::uint64_t>(a) << 32 | b) * 8 + static_cast<int>(operation);
  int& position = record_->recent[key * 0x9E3779B97F4A7C15 >> (64 - recent_bits)];
  if (position != 0 && record_->nodes[position] == node) return {this, position};
  position = static_cast<int>(record_->nodes.size());
  record_->nodes.push_back(node);
  if (record_->nodes.size() > margin_of_estimate * limits::trace_operations) refuse_large_process();
  return {this, position};
}

std::size_t ScalarRecorder::size() const { return record_->nodes.size(); }

RealScalar ScalarRecorder::input(const ScalarInput& input) {
  record_->inputs.push_back(input);
  return record(ScalarOperation::input, static_cast<int>(record_->inputs.size()) - 1, 0);
}

RealScalar ScalarRecorder::number(const Rational& value) {
  if (value < 0) return -number(-value);
  const auto [entry, is_new] = record_->numbers.try_emplace(value);
  if (is_new) entry->second = input({.formula = value});
  return entry->second;
}

Scalar ScalarRecorder::constant(const Expr& formula) {
  if (formula.is_number()) return number(formula.number());
  const auto [entry, is_new] = record_->constants.try_emplace(to_string(formula));
  if (!is_new) return entry->second;
  const Parts parts = parts_of(formula, record_->values);
  if (parts.real) entry->second.re = input({ScalarInput::Kind::real_part, formula});
  if (parts.imaginary) entry->second.im = input({ScalarInput::Kind::imaginary_part, formula});
  return entry->second;
}

RealScalar ScalarRecorder::magnitude(const Expr& formula) {
  const RealScalar value = constant(formula).re;
  return record_->values.exact(formula).re.sign() == -1 ? -value : value;
}

int ScalarRecorder::node_of(const RealScalar& scalar) {
  return scalar.node_ < 0 ? record(ScalarOperation::negate, -scalar.node_, -scalar.node_).node_
                          : scalar.node_;
}

RealScalar ScalarRecorder::reciprocal(const RealScalar& x) {
  if (x.node_ < 0) return -reciprocal(-x);
  return record(ScalarOperation::reciprocal, x.node_, x.node_);
}

Scalar ScalarRecorder::reciprocal(const Scalar& z) {
  if (z.im.is_zero()) return reciprocal(z.re);
  if (z.re.is_zero()) return {RealScalar(0), -reciprocal(z.im)};
  const RealScalar inverse_norm = reciprocal(norm(z));
  return conj(z) * inverse_norm;
}

Scalar ScalarRecorder::tower(const RealScalar& p2) {
  const int node = node_of(p2);
  return {record(ScalarOperation::tower_real_part, node, node),
          record(ScalarOperation::tower_imaginary_part, node, node)};
}

std::optional<Rational> ScalarRecorder::number_in(const RealScalar& scalar) const {
  const Node& node = record_->nodes[std::abs(scalar.node_)];
  if (node.operation != ScalarOperation::input) return std::nullopt;
  const ScalarInput& input = record_->inputs[node.a];
  if (!input.legs.empty() || !input.formula.is_number()) return std::nullopt;
  return scalar.node_ < 0 ? Rational(-input.formula.number()) : input.formula.number();
}

ScalarRecorder& RealScalar::recorder_of(const RealScalar& a, const RealScalar& b) {
  ScalarRecorder* recorder = a.recorder_ != nullptr ? a.recorder_ : b.recorder_;
  if (recorder == nullptr) throw std::logic_error("arithmetic on scalars of no recorder");
  return *recorder;
}

RealScalar operator+(const RealScalar& a, const RealScalar& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a == -b) return RealScalar(0);
  if (std::abs(a.node_) > std::abs(b.node_)) return b + a;
  if (a.node_ < 0) return -(-a + -b);
  ScalarRecorder& recorder = RealScalar::recorder_of(a, b);
  if (const auto y = recorder.number_in(b)) {
    if (const auto x = recorder.number_in(a)) return recorder.number(*x + *y);
  }
  return recorder.record(b.node_ < 0 ? ScalarOperation::subtract : ScalarOperation::add, a.node_,
                         std::abs(b.node_));
}

RealScalar operator*(const RealScalar& a, const RealScalar& b) {
  if (a.is_zero() || b.is_zero()) return RealScalar(0);
  if (a.node_ < 0) return -(-a * b);
  if (b.node_ < 0) return -(a * -b);
  if (a.node_ > b.node_) return b * a;
  if (a.node_ == 1) return {b.recorder_ != nullptr ? b.recorder_ : a.recorder_, b.node_};
  ScalarRecorder& recorder = RealScalar::recorder_of(a, b);
  if (const auto y = recorder.number_in(b)) {
    if (const auto x = recorder.number_in(a)) return recorder.number(*x * *y);
  }
  return recorder.record(ScalarOperation::multiply, a.node_, b.node_);
}

ScalarProgram ScalarRecorder::compile(const std::vector<RealScalar>& outputs) {
  ScalarProgram program;
  program.inputs = record_->inputs;
  for (const RealScalar& output : outputs) program.outputs.push_back(node_of(output));

  // Going backwards, a node gets a register at its last use and gives it up where it is computed.
  constexpr int none = -1;
  std::vector<int> register_of(record_->nodes.size(), none);
  std::vector<int> unused;
  const auto use = [&](int node) {
    if (register_of[node] != none) return register_of[node];
    if (unused.empty()) unused.push_back(program.registers++);
    register_of[node] = unused.back();
    unused.pop_back();
    return register_of[node];
  };
  for (int& output : program.outputs) output = use(output);
  for (int index = static_cast<int>(record_->nodes.size()) - 1; index >= 0; --index) {
    const int target = register_of[index];
    if (target == none) continue;
    unused.push_back(target);
    const auto [operation, a, b] = record_->nodes[index];
    program.steps.push_back(operation == ScalarOperation::input
                                ? ScalarProgram::Step{operation, target, a, 0}
                                : ScalarProgram::Step{operation, target, use(a), use(b)});
  }
  std::ranges::reverse(program.steps);
  return program;
}

}  // namespace helicheck
