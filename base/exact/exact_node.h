#pragma once

#include <array>
#include <cstdint>
#include <variant>

#include "base/exact/exact_real.h"

namespace helicheck {

/// The last operation that made an ExactReal. Only the files of this folder look inside.
struct ExactNode {
  enum class Operation : std::uint8_t {
    rational,
    pi,
    enclosed,
    sum,
    product,
    reciprocal,
    square_root,
    exponential,
    logarithm,
    sine,
    cosine,  ///< of the first operand; the second is the sine of the same angle
    arctangent,
    gamma,
  };
  using Pointer = std::shared_ptr<const ExactNode>;

  ExactNode(Operation made_by, Pointer first = {}, Pointer second = {})
      : operation(made_by), operands{std::move(first), std::move(second)} {}
  ExactNode(const ExactNode&) = delete;
  ExactNode& operator=(const ExactNode&) = delete;
  ~ExactNode();

  /// At the working precision, from the balls of the operands.
  Ball enclosure(const Ball& first, const Ball& second) const;

  Operation operation;
  /// Null where the operation has fewer. Only the destructor changes them.
  mutable std::array<Pointer, 2> operands;
  std::variant<std::monostate, Rational, std::function<Ball()>> leaf;
  /// It has a few correct digits, or else the number has no sign.
  Ball rough;
  /// The most digits or decades of any number on the way here: a scale for how deeply terms cancel.
  int span = 0;
};

/// The number of a new node, with its sign settled.
ExactReal settled(std::shared_ptr<ExactNode> node);
ExactReal exact_operation(ExactNode::Operation operation, const ExactReal& first,
                          const ExactReal& second = {});

/// Calls `visit` on `root` and all below it that is not yet `known`, operands first. A long sum is
/// a deep tree, so this does not recurse.
template <class Known, class Visit>
void visit_operands_first(const ExactNode::Pointer& root, const Known& known, const Visit& visit) {
  std::vector<const ExactNode::Pointer*> pending{&root};
  while (!pending.empty()) {
    const ExactNode::Pointer& node = *pending.back();
    const std::size_t waiting = pending.size();
    if (!known(node)) {
      for (const ExactNode::Pointer& operand : node->operands) {
        if (operand != nullptr && !known(operand)) pending.push_back(&operand);
      }
      if (pending.size() > waiting) continue;
      visit(node);
    }
    pending.pop_back();
  }
}

}  // namespace helicheck
