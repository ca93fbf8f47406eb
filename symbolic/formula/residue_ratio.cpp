#include "symbolic/formula/residue_ratio.h"

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/error.h"
#include "base/random.h"
#include "symbolic/algebra/residue_point.h"

namespace helicheck {
namespace {

/// Sums, products and whole powers of leaves. Each node comes after its operands.
class Circuit {
 public:
  explicit Circuit(ProcessField& field) : field_(field) {}

  /// Gives the node of the formula.
  int add(const AbbreviatedFormula& formula) {
    known_.clear();
    for (const auto& [name, value] : formula.subexpressions) {
      const int node = add(value);
      known_[name] = node;
    }
    return add(formula.formula);
  }

  /// Of each node.
  std::vector<std::uint64_t> values(const ResiduePoint& point) const {
    std::vector<std::uint64_t> values;
    values.reserve(nodes_.size());
    for (const auto& [operation, operands, number] : nodes_) {
      std::uint64_t value = operation == Operation::product ? 1 : 0;
      switch (operation) {
        case Operation::leaf:
          value = point.of(leaves_[number]);
          break;
        case Operation::sum:
          for (const int term : operands) value = point.sum(value, values[term]);
          break;
        case Operation::product:
          for (const int factor : operands) value = point.product(value, values[factor]);
          break;
        case Operation::power:
          value = point.power(values[operands[0]], number);
          break;
      }
      values.push_back(value);
    }
    return values;
  }

 private:
  enum class Operation : std::uint8_t { leaf, sum, product, power };
  struct Node {
    Operation operation;
    std::vector<int> operands = {};
    /// The exponent of a power, or the position of a leaf.
    long number = 0;
  };

  int add(const Expr& formula) {
    const std::vector<Expr>& operands = formula.operands();
    if (formula.kind() == Expr::Kind::power && operands[1].integer())
      return appended({Operation::power, {add(operands[0])}, *operands[1].integer()});
    if (formula.kind() != Expr::Kind::sum && formula.kind() != Expr::Kind::product)
      return leaf(formula);
    Node node{formula.kind() == Expr::Kind::sum ? Operation::sum : Operation::product};
    for (const Expr& operand : operands) node.operands.push_back(add(operand));
    return appended(std::move(node));
  }

  int leaf(const Expr& formula) {
    // The blank keeps pi and I apart from any symbols of these names.
    const bool is_symbol = formula.kind() == Expr::Kind::symbol;
    const std::string text = is_symbol ? formula.name() : ' ' + to_string(formula);
    if (const auto found = known_.find(text); found != known_.end()) return found->second;
    const ProcessField::Value value = field_.of(formula);
    FractionField& fractions = field_.fractions();
    leaves_.emplace_back(fractions.with_whole_powers(value.re),
                         fractions.with_whole_powers(value.im));
    return known_[text] = appended({Operation::leaf, {}, std::ssize(leaves_) - 1});
  }

  int appended(Node node) {
    nodes_.push_back(std::move(node));
    return static_cast<int>(nodes_.size()) - 1;
  }

  ProcessField& field_;
  std::vector<Node> nodes_;
  std::vector<ProcessField::Value> leaves_;
  /// The leaves and subexpressions of the present formula.
  std::unordered_map<std::string, int> known_;
};

}  // namespace

std::optional<Rational> ratio_of_residues(ProcessField& field, const AbbreviatedFormula& derived,
                                          const Expr& given) {
  constexpr int primes = 3;
  Circuit circuit(field);
  const int ours = circuit.add(derived);
  const int theirs = circuit.add(AbbreviatedFormula{given});
  Random random(std::hash<std::string>()(to_string(given)));
  std::optional<Rational> ratio;
  for (int round = 0; round < primes; ++round) {
    for (const ResiduePoint& point : ResiduePoint::draw(field.fractions(), random)) {
      const std::vector<std::uint64_t> values = circuit.values(point);
      if (values[ours] == 0 && values[theirs] == 0) continue;
      if (values[ours] == 0 || values[theirs] == 0) return std::nullopt;
      if (!ratio) ratio = point.small_fraction(values[ours], values[theirs]);
      if (!ratio || point.product(point.of(*ratio), values[theirs]) != values[ours])
        return std::nullopt;
    }
  }
  return ratio.value_or(1);
}

}  // namespace helicheck
