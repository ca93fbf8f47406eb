#include "base/exact/zero_proof.h"

#include <algorithm>
#include <tuple>

/// Proves that a number vanishes, by elimination.
///
/// Each distinct operation that led to the number is a variable, numbered after its operands. The
/// claim is that a polynomial in them vanishes; at first that is the last variable alone. The
/// highest variable v is then removed again and again, until the polynomial is a fraction:
///
///   v = a + b, a b, or a fraction   is substituted;
///   v = 1/a                         is cleared by a power of a;
///   v^2 = r (a root, or a cosine)   leaves A + B v. If A - B v is not zero, A^2 - B^2 r must be.
///                                   Otherwise A and B must both be;
///   any other function              is replaced by the same function of a provably equal argument,
///                                   or else each of its powers must vanish alone.
namespace helicheck {
namespace {

class ZeroProof {
 public:
  ZeroProof(const ExactNode::Pointer& number, Encloser& encloser) : encloser_(encloser) {
    number_the_operations(number);
    goal_ = numbers_.at(number.get());
  }

  bool succeeds() { return vanishes(variable(goal_), 0); }

 private:
  using Operation = ExactNode::Operation;
  /// Variables and their powers, the highest variable first.
  using Monomial = std::vector<std::pair<int, int>>;
  /// The terms with the highest variable come last.
  using Polynomial = std::map<Monomial, Rational>;
  struct Variable {
    ExactNode::Pointer node;
    /// -1 where there is none.
    int first;
    int second;
  };

  static constexpr long most_work = 60'000;
  static constexpr int most_depth = 200;
  static constexpr std::size_t most_coefficient_words = 10'000;

  /// Equal operations on equal operands get the same number.
  void number_the_operations(const ExactNode::Pointer& root) {
    std::map<std::tuple<Operation, int, int, Rational>, int> distinct;
    const auto number_of = [&](const ExactNode::Pointer& operand) {
      return operand == nullptr ? -1 : numbers_.at(operand.get());
    };
    const auto add = [&](const ExactNode::Pointer& node) {
      const int next = static_cast<int>(variables_.size());
      int first = number_of(node->operands[0]);
      int second = number_of(node->operands[1]);
      const bool commutes =
          node->operation == Operation::sum || node->operation == Operation::product;
      if (commutes && first > second) std::swap(first, second);
      const Rational* fraction = std::get_if<Rational>(&node->leaf);
      const auto [entry, is_new] = distinct.try_emplace(
          {node->operation, node->operation == Operation::enclosed ? next : first, second,
           fraction != nullptr ? *fraction : Rational()},
          next);
      if (is_new) variables_.push_back({node, first, second});
      numbers_[node.get()] = entry->second;
    };
    visit_operands_first(
        root, [&](const ExactNode::Pointer& node) { return numbers_.contains(node.get()); }, add);
  }

  static Polynomial constant(const Rational& number) { return {{Monomial(), number}}; }

  Polynomial variable(int number) const {
    if (const Rational* fraction = std::get_if<Rational>(&variables_[number].node->leaf))
      return constant(*fraction);
    return {{Monomial{{number, 1}}, Rational(1)}};
  }

  static Monomial monomial_product(const Monomial& a, const Monomial& b) {
    Monomial both;
    std::ranges::merge(a, b, std::back_inserter(both), std::greater());
    Monomial result;
    for (const auto& [number, power] : both) {
      if (result.empty() || result.back().first != number) result.emplace_back(number, 0);
      result.back().second += power;
    }
    return result;
  }

  /// Once the work is spent the sum is wrong, and vanishes() gives up.
  void add_product(Polynomial& sum, const Polynomial& a, const Polynomial& b) {
    for (const auto& [left, x] : a) {
      for (const auto& [right, y] : b) {
        if (++work_ > most_work) return;
        const auto entry = sum.try_emplace(monomial_product(left, right)).first;
        Rational& coefficient = entry->second;
        coefficient += x * y;
        if (mpz_size(coefficient.get_num_mpz_t()) + mpz_size(coefficient.get_den_mpz_t()) >
            most_coefficient_words) {
          work_ += most_work;
        }
        if (coefficient == 0) sum.erase(entry);
      }
    }
  }

  Polynomial product(const Polynomial& a, const Polynomial& b) {
    Polynomial result;
    add_product(result, a, b);
    return result;
  }

  Polynomial plus(Polynomial a, const Polynomial& b, int sign = 1) {
    add_product(a, constant(sign), b);
    return a;
  }

  Polynomial power(const Polynomial& base, int exponent) {
    Polynomial result = constant(1);
    for (int i = 0; i < exponent && work_ <= most_work; ++i) result = product(result, base);
    return result;
  }

  /// Takes the terms with the highest variable out of `p`, and gives them by its power.
  static std::map<int, Polynomial> split_off(Polynomial& p, int highest) {
    std::map<int, Polynomial> coefficients;
    const auto first = p.lower_bound(Monomial{{highest, 0}});
    for (auto term = first; term != p.end(); ++term) {
      const Monomial& monomial = term->first;
      coefficients[monomial[0].second].emplace(Monomial(monomial.begin() + 1, monomial.end()),
                                               term->second);
    }
    p.erase(first, p.end());
    return coefficients;
  }

  const Ball& ball_of(int number) { return encloser_.one_pass(variables_[number].node); }

  bool may_vanish(const Polynomial& p) {
    Ball sum;
    for (const auto& [monomial, coefficient] : p) {
      Ball term(coefficient);
      for (const auto& [number, exponent] : monomial) {
        for (int i = 0; i < exponent; ++i) term *= ball_of(number);
      }
      sum += term;
    }
    return sum.contains_zero();
  }

  /// An earlier variable that is the same function of an equal argument.
  std::optional<int> twin_of(int number, int depth) {
    const Variable& v = variables_[number];
    const Ball value = ball_of(number);
    for (int other = 0; other < number && v.first >= 0; ++other) {
      if (variables_[other].node->operation == v.node->operation &&
          value.overlaps(ball_of(other)) &&
          vanishes(plus(variable(v.first), variable(variables_[other].first), -1), depth + 1)) {
        return other;
      }
    }
    return std::nullopt;
  }

  /// The variable in terms of earlier ones, if it is a polynomial in them.
  std::optional<Polynomial> substitute_for(int number, int depth) {
    const Variable& v = variables_[number];
    if (v.node->operation == Operation::sum) return plus(variable(v.first), variable(v.second));
    if (v.node->operation == Operation::product)
      return product(variable(v.first), variable(v.second));
    if (const auto twin = twin_of(number, depth)) return variable(*twin);
    return std::nullopt;
  }

  std::optional<Polynomial> square_of(const Variable& v) {
    // The root of a negative number is zero, so the radicand needs a sign.
    if (v.node->operation == Operation::square_root && v.node->rough.sign())
      return variable(v.first);
    if (v.node->operation == Operation::cosine && v.second >= 0)
      return plus(constant(1), power(variable(v.second), 2), -1);
    return std::nullopt;
  }

  bool vanishes(Polynomial p, int depth) {
    if (depth > most_depth || !may_vanish(p)) return false;
    while (work_ <= most_work && !p.empty() && !p.rbegin()->first.empty()) {
      const int highest = p.rbegin()->first[0].first;
      const Variable& v = variables_[highest];
      const std::map<int, Polynomial> coefficients = split_off(p, highest);
      if (const auto replacement = substitute_for(highest, depth)) {
        for (const auto& [n, c] : coefficients) add_product(p, c, power(*replacement, n));
      } else if (v.node->operation == Operation::reciprocal) {
        const int degree = coefficients.rbegin()->first;
        p = product(p, power(variable(v.first), degree));
        for (const auto& [n, c] : coefficients)
          add_product(p, c, power(variable(v.first), degree - n));
      } else if (const auto square = square_of(v)) {
        Polynomial odd;
        for (const auto& [n, c] : coefficients)
          add_product(n % 2 == 0 ? p : odd, c, power(*square, n / 2));
        if (odd.empty()) continue;
        if (may_vanish(plus(p, product(odd, variable(highest)), -1))) {
          if (!vanishes(odd, depth + 1)) return false;
        } else {
          p = plus(power(p, 2), product(power(odd, 2), *square), -1);
        }
      } else {
        for (const auto& [n, c] : coefficients) {
          if (!vanishes(c, depth + 1)) return false;
        }
      }
    }
    return work_ <= most_work && p.empty();
  }

  Encloser& encloser_;
  std::vector<Variable> variables_;
  std::unordered_map<const ExactNode*, int> numbers_;
  int goal_ = 0;
  long work_ = 0;
};

}  // namespace

bool is_proved_zero(const ExactNode::Pointer& number, Encloser& encloser) {
  return ZeroProof(number, encloser).succeeds();
}

}  // namespace helicheck
