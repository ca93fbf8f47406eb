#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "symbolic/algebra/fingerprint.h"
#include "symbolic/algebra/subexpression.h"

/// Sums and products that are never multiplied out, and share their common parts.
///
/// This is a compiler's value numbering, with fingerprints for the values: a result that is zero,
/// or a multiple of an earlier one, gets no node of its own, however it was computed. Horner's rule
/// then takes common factors out of the sums. In the end each node that is used more than once gets
/// a name, and the others are written where they are used.
namespace helicheck {

class ExpressionGraph {
 public:
  /// A number times a node. Node 0 is the number 1.
  struct Multiple {
    Rational number = 0;
    int node = 0;
  };

  ExpressionGraph();

  Multiple leaf(const Expr& formula, const Fingerprint& fingerprint);
  Multiple sum(const Multiple& a, const Multiple& b);
  Multiple product(const Multiple& a, const Multiple& b);

  /// The subexpressions are called `stem` and a number from 1. Those that are leaves come first.
  AbbreviatedFormula written(const Multiple& result, const std::string& stem) const;

 private:
  /// A leaf, first + weight * second, or first * second. Its operands come before it.
  struct Node {
    enum class Kind : std::uint8_t { leaf, sum, product };
    Kind kind;
    Fingerprint fingerprint;
    /// Of a leaf: its position in leaves_.
    int first = 0;
    int second = 0;
    Rational weight = 1;
  };
  class Outline;
  class Factoriser;
  class Writer;

  Multiple numbered(Node node);

  /// A vector would copy every weight as it grows.
  std::deque<Node> nodes_;
  std::vector<Expr> leaves_;
  std::unordered_map<std::uint64_t, int> by_value_;
};

}  // namespace helicheck
