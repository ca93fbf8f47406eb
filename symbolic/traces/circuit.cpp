#include "symbolic/traces/circuit.h"

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/limits.h"
#include "model/values.h"

namespace helicheck {
namespace {

struct Node {
  Operation operation;
  int a;
  int b;
  bool operator==(const Node&) const = default;
};

constexpr int recent_bits = 14;

/// Which parts of a formula can differ from zero, whatever cancels at the present values.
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
  const Complex<Mp> value = values.of(formula);
  return {.real = true, .imaginary = value.im != 0 || value.re == 0};
}

}  // namespace

void refuse_large_process() {
  throw Unsupported("the process is too large for traces: use --method currents");
}

struct Circuit::Record {
  Values values;
  std::vector<Node> nodes = {};
  std::vector<Leaf> leaves = {};
  /// The last operation of each hash value, and its node. A table of all would not fit the cache.
  std::vector<std::pair<Node, int>> recent =
      decltype(recent)(1 << recent_bits, {{Operation::leaf, -1, -1}, 0});
  std::map<Rational, Wire> numbers = {};
  std::map<std::string, Scalar> constants = {};
};

Circuit::Circuit(const Parameters& parameters)
    : record_(std::make_unique<Record>(Record{Values(parameters)})) {
  number(0);
  number(1);
}

Circuit::~Circuit() = default;

Wire Circuit::record(Operation operation, int a, int b) {
  const Node node{operation, a, b};
  const std::uint64_t key =
      (static_cast<std::uint64_t>(a) << 32 | b) * 8 + static_cast<int>(operation);
  auto& [last, position] = record_->recent[key * 0x9E3779B97F4A7C15 >> (64 - recent_bits)];
  if (last == node) return {this, position};
  last = node;
  position = static_cast<int>(record_->nodes.size());
  record_->nodes.push_back(node);
  if (record_->nodes.size() > limits::trace_operations) refuse_large_process();
  return {this, position};
}

Wire Circuit::leaf(const Leaf& leaf) {
  record_->leaves.push_back(leaf);
  return record(Operation::leaf, static_cast<int>(record_->leaves.size()) - 1, 0);
}

Wire Circuit::number(const Rational& value) {
  if (value < 0) return -number(-value);
  const auto [entry, is_new] = record_->numbers.try_emplace(value);
  if (is_new) entry->second = leaf({.constant = value});
  return entry->second;
}

Scalar Circuit::constant(const Expr& formula) {
  if (formula.is_number()) return number(formula.number());
  const auto [entry, is_new] = record_->constants.try_emplace(to_string(formula));
  if (!is_new) return entry->second;
  const WorkingPrecision precision(100);
  const Parts parts = parts_of(formula, record_->values);
  if (parts.real) entry->second.re = leaf({Leaf::Kind::real_part, formula});
  if (parts.imaginary) entry->second.im = leaf({Leaf::Kind::imaginary_part, formula});
  return entry->second;
}

int Circuit::node_of(const Wire& wire) {
  return wire.node_ < 0 ? record(Operation::negate, -wire.node_, -wire.node_).node_ : wire.node_;
}

Wire Circuit::reciprocal(const Wire& x) {
  if (x.node_ < 0) return -reciprocal(-x);
  return record(Operation::reciprocal, x.node_, x.node_);
}

Scalar Circuit::tower(const Wire& p2) {
  const int node = node_of(p2);
  return {record(Operation::tower_real_part, node, node),
          record(Operation::tower_imaginary_part, node, node)};
}

std::optional<Rational> Circuit::number_in(const Wire& wire) const {
  const Node& node = record_->nodes[std::abs(wire.node_)];
  if (node.operation != Operation::leaf) return std::nullopt;
  const Leaf& leaf = record_->leaves[node.a];
  if (!leaf.legs.empty() || !leaf.constant.is_number()) return std::nullopt;
  return wire.node_ < 0 ? Rational(-leaf.constant.number()) : leaf.constant.number();
}

Circuit& Wire::circuit_of(const Wire& a, const Wire& b) {
  Circuit* circuit = a.circuit_ != nullptr ? a.circuit_ : b.circuit_;
  if (circuit == nullptr) throw std::logic_error("arithmetic on wires of no circuit");
  return *circuit;
}

Wire operator+(const Wire& a, const Wire& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a == -b) return Wire(0);
  if (std::abs(a.node_) > std::abs(b.node_)) return b + a;
  if (a.node_ < 0) return -(-a + -b);
  Circuit& circuit = Wire::circuit_of(a, b);
  if (const auto y = circuit.number_in(b)) {
    if (const auto x = circuit.number_in(a)) return circuit.number(*x + *y);
  }
  return circuit.record(b.node_ < 0 ? Operation::subtract : Operation::add, a.node_,
                        std::abs(b.node_));
}

Wire operator*(const Wire& a, const Wire& b) {
  if (a.is_zero() || b.is_zero()) return Wire(0);
  if (a.node_ < 0) return -(-a * b);
  if (b.node_ < 0) return -(a * -b);
  if (a.node_ > b.node_) return b * a;
  if (a.node_ == 1) return {b.circuit_ != nullptr ? b.circuit_ : a.circuit_, b.node_};
  Circuit& circuit = Wire::circuit_of(a, b);
  if (const auto y = circuit.number_in(b)) {
    if (const auto x = circuit.number_in(a)) return circuit.number(*x * *y);
  }
  return circuit.record(Operation::multiply, a.node_, b.node_);
}

Program Circuit::compile(const std::vector<Wire>& outputs) {
  Program program;
  program.leaves = record_->leaves;
  for (const Wire& output : outputs) program.outputs.push_back(node_of(output));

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
    program.steps.push_back(operation == Operation::leaf
                                ? Program::Step{operation, target, a, 0}
                                : Program::Step{operation, target, use(a), use(b)});
  }
  std::ranges::reverse(program.steps);
  return program;
}

}  // namespace helicheck
