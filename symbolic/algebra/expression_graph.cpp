#include "symbolic/algebra/expression_graph.h"

#include <algorithm>
#include <map>
#include <utility>

namespace helicheck {

ExpressionGraph::ExpressionGraph() { leaf(1, Fingerprint(1)); }

ExpressionGraph::Multiple ExpressionGraph::numbered(Node node) {
  if (node.fingerprint.is_zero()) return {};
  const int position = static_cast<int>(nodes_.size());
  const auto [known, is_new] =
      by_value_.try_emplace(node.fingerprint.hash_of_multiples(), position);
  if (!is_new) {
    if (auto ratio = small_ratio(node.fingerprint, nodes_[known->second].fingerprint))
      return {std::move(*ratio), known->second};
  }
  nodes_.push_back(std::move(node));
  return {1, position};
}

ExpressionGraph::Multiple ExpressionGraph::leaf(const Expr& formula,
                                                const Fingerprint& fingerprint) {
  leaves_.push_back(formula);
  return numbered({Node::Kind::leaf, fingerprint, static_cast<int>(leaves_.size()) - 1});
}

ExpressionGraph::Multiple ExpressionGraph::sum(const Multiple& a, const Multiple& b) {
  if (a.number == 0) return b;
  if (b.number == 0) return a;
  if (a.node == b.node) return {a.number + b.number, a.node};
  Rational weight = b.number / a.number;
  const Fingerprint value =
      nodes_[a.node].fingerprint + Fingerprint(weight) * nodes_[b.node].fingerprint;
  Multiple result = numbered({Node::Kind::sum, value, a.node, b.node, std::move(weight)});
  result.number *= a.number;
  return result;
}

ExpressionGraph::Multiple ExpressionGraph::product(const Multiple& a, const Multiple& b) {
  const Rational number = a.number * b.number;
  if (number == 0) return {};
  if (a.node == 0 || b.node == 0) return {number, std::max(a.node, b.node)};
  Multiple result =
      numbered({Node::Kind::product, nodes_[a.node].fingerprint * nodes_[b.node].fingerprint,
                a.node, b.node});
  result.number *= number;
  return result;
}

/// Cuts what a result needs into trees: at the nodes that are used more than once, and where a tree
/// would get too large.
class ExpressionGraph::Outline {
 public:
  struct Term {
    Rational number;
    /// Nodes that are leaves, roots of other trees, or sums; in rising order.
    std::vector<int> factors;
  };

  Outline(const ExpressionGraph& graph, int result, int most_operations)
      : nodes_(graph.nodes_), is_root_(result + 1) {
    std::vector<int> uses(result + 1);
    uses[result] = 1;
    for (int k = result; k > 0; --k) {
      if (uses[k] == 0 || nodes_[k].kind == Node::Kind::leaf) continue;
      ++uses[nodes_[k].first];
      ++uses[nodes_[k].second];
    }
    std::vector<int> inner_operations(result + 1);
    for (int k = 0; k <= result; ++k) {
      if (uses[k] == 0) continue;
      const Node& node = nodes_[k];
      const bool is_leaf = node.kind == Node::Kind::leaf;
      const int operations =
          is_leaf ? 0 : 1 + inner_operations[node.first] + inner_operations[node.second];
      is_root_[k] = is_leaf || uses[k] > 1 || k == result || operations > most_operations;
      if (is_root_[k]) roots_.push_back(k);
      inner_operations[k] = is_root_[k] ? 0 : operations;
      operations_ += is_leaf ? 0 : 1;
    }
  }

  /// In rising order, with the leaves.
  const std::vector<int>& roots() const { return roots_; }
  bool is_root(int node) const { return is_root_[node]; }
  long operations() const { return operations_; }

  /// A node that is no leaf, as a sum of products.
  std::vector<Term> terms_of(int node) const {
    std::vector<Term> terms;
    add_terms(terms, 1, node, node);
    return terms;
  }

 private:
  bool opens(int node, Node::Kind kind, int top) const {
    return nodes_[node].kind == kind && (node == top || !is_root_[node]);
  }

  void add_terms(std::vector<Term>& terms, const Rational& number, int node, int top) const {
    if (opens(node, Node::Kind::sum, top)) {
      add_terms(terms, number, nodes_[node].first, top);
      return add_terms(terms, number * nodes_[node].weight, nodes_[node].second, top);
    }
    std::vector<int>& factors = terms.emplace_back(Term{number, {}}).factors;
    add_factors(factors, node, top);
    std::ranges::sort(factors);
  }

  void add_factors(std::vector<int>& factors, int node, int top) const {
    if (!opens(node, Node::Kind::product, top)) return factors.push_back(node);
    add_factors(factors, nodes_[node].first, top);
    add_factors(factors, nodes_[node].second, top);
  }

  const std::deque<Node>& nodes_;
  std::vector<bool> is_root_;
  std::vector<int> roots_;
  long operations_ = 0;
};

/// Copies a result into another graph, with a x + b x as (a + b) x.
class ExpressionGraph::Factoriser {
 public:
  Factoriser(const ExpressionGraph& from, const Outline& outline, ExpressionGraph& to)
      : outline_(outline), to_(to), copies_(outline.roots().back() + 1) {
    for (const int root : outline.roots()) {
      const Node& node = from.nodes_[root];
      copies_[root] = node.kind == Node::Kind::leaf
                          ? to.leaf(from.leaves_[node.first], node.fingerprint)
                          : sum(outline.terms_of(root));
    }
  }

  const Multiple& result() const { return copies_.back(); }

 private:
  using Terms = std::vector<Outline::Term>;

  Multiple copy_of(int node) {
    return outline_.is_root(node) ? copies_[node] : sum(outline_.terms_of(node));
  }

  /// The factor that most terms have, if two have it.
  static std::optional<int> commonest_factor(const Terms& terms) {
    if (terms.size() < 2) return std::nullopt;
    std::map<int, int> counts{{0, 1}};
    for (const Outline::Term& term : terms) {
      for (int last = 0; const int factor : term.factors) {
        if (std::exchange(last, factor) != factor) ++counts[factor];
      }
    }
    const int best = std::ranges::max_element(counts, {}, [](auto c) { return c.second; })->first;
    return best == 0 ? std::nullopt : std::optional(best);
  }

  Multiple sum(Terms terms) {
    Multiple total;
    while (const auto common = commonest_factor(terms)) {
      Terms quotient;
      for (Outline::Term& term : std::exchange(terms, {})) {
        const auto found = std::ranges::find(term.factors, *common);
        Terms& group = found == term.factors.end() ? terms : quotient;
        if (found != term.factors.end()) term.factors.erase(found);
        group.push_back(std::move(term));
      }
      total = to_.sum(total, to_.product(copies_[*common], sum(std::move(quotient))));
    }
    for (const auto& [number, factors] : terms) {
      Multiple term{number};
      for (const int factor : factors) term = to_.product(term, copy_of(factor));
      total = to_.sum(total, term);
    }
    return total;
  }

  const Outline& outline_;
  ExpressionGraph& to_;
  /// By node, for the roots.
  std::vector<Multiple> copies_;
};

class ExpressionGraph::Writer {
 public:
  Writer(const ExpressionGraph& graph, const Outline& outline, std::string stem)
      : graph_(graph), outline_(outline), stem_(std::move(stem)) {}

  AbbreviatedFormula write(const Multiple& result) {
    std::vector<int> order = outline_.roots();
    order.pop_back();
    std::ranges::stable_partition(
        order, [&](int root) { return graph_.nodes_[root].kind == Node::Kind::leaf; });
    for (const int root : order) {
      Scaled& part = parts_[root] = spelled_out(root);
      if (part.formula.operands().empty()) continue;
      const std::string name = stem_ + std::to_string(named_.size() + 1);
      named_.push_back({name, std::exchange(part.formula, Expr::symbol(name))});
    }
    const auto [number, formula] = spelled_out(result.node);
    return {Rational(result.number * number) * formula, std::move(named_)};
  }

 private:
  /// number * formula. The number moves outwards, so that sums have small whole coefficients.
  struct Scaled {
    Rational number = 1;
    Expr formula;
  };

  Scaled spelled_out(int node) const {
    if (graph_.nodes_[node].kind == Node::Kind::leaf)
      return {1, graph_.leaves_[graph_.nodes_[node].first]};
    std::vector<Scaled> terms;
    mpz_class numerator = 0;
    mpz_class denominator = 1;
    for (const Outline::Term& term : outline_.terms_of(node)) {
      const Rational& number = terms.emplace_back(product(term)).number;
      numerator = gcd(numerator, number.get_num());
      denominator = lcm(denominator, number.get_den());
    }
    const Rational common(sgn(terms.front().number) * numerator, denominator);
    std::vector<Expr> whole;
    whole.reserve(terms.size());
    for (const auto& [number, formula] : terms)
      whole.push_back(Rational(number / common) * formula);
    return {common, Expr::sum(whole)};
  }

  Scaled product(const Outline::Term& term) const {
    Rational number = term.number;
    std::vector<Expr> factors;
    for (const int node : term.factors) {
      const Scaled factor = outline_.is_root(node) ? parts_.at(node) : spelled_out(node);
      number *= factor.number;
      factors.push_back(factor.formula);
    }
    std::ranges::stable_partition(factors, [](const Expr& e) { return e.operands().empty(); });
    return {number, Expr::product(factors)};
  }

  const ExpressionGraph& graph_;
  const Outline& outline_;
  std::string stem_;
  std::unordered_map<int, Scaled> parts_;
  Subexpressions named_;
};

AbbreviatedFormula ExpressionGraph::written(const Multiple& result, const std::string& stem) const {
  // These bound the depth of recursion here, and the nesting of brackets for whoever reads the
  // text.
  constexpr int most_in_a_factorised_sum = 1000;
  constexpr int most_in_a_subexpression = 40;
  constexpr long most_for_a_round = 300'000;  // it takes about a second
  if (result.number == 0) return {0};
  const Outline outline(*this, result.node, most_in_a_factorised_sum);
  ExpressionGraph shorter;
  Multiple copy = Factoriser(*this, outline, shorter).result();
  copy.number *= result.number;
  const Outline lines(shorter, copy.node, most_in_a_subexpression);
  // Each round brings new sums together, but less is gained each time.
  if (lines.operations() < outline.operations() * 19 / 20 && lines.operations() < most_for_a_round)
    return shorter.written(copy, stem);
  return Writer(shorter, lines, stem).write(copy);
}

}  // namespace helicheck
