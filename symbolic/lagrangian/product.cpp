// A product in which derivatives stand as operators: each acts on the next factor that has a field.
#include <algorithm>

#include "base/limits.h"
#include "symbolic/lagrangian/expansion.h"
#include "symbolic/lagrangian/index_notation.h"
#include "symbolic/lagrangian/invariant_tensors.h"

namespace helicheck::lag {

class Expansion::Product {
 public:
  Product(Expansion& expansion, const Context& context)
      : expansion_(expansion), context_(context) {}

  FieldTensor value(const std::vector<const Node*>& nodes) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (!is_operator(*nodes[k]) && waits_for_field(*nodes[k])) return multiplied_out(nodes, k);
    }
    read(nodes);
    std::vector<std::vector<Derivative>> shares(factors_.size());
    FieldTensor sum;
    if (std::ranges::all_of(factors_, [](const Factor& factor) { return factor.plain.constant; }))
      return constant(term(shares), context_);
    share_out(0, shares, sum);
    return sum;
  }

 private:
  struct Factor {
    /// None for the gamma matrix of a slash.
    const Node* node;
    Place place;
    /// Without the derivatives from outside the product.
    FieldTensor plain = {};
    /// Those that stand before it, and their indices as the file has them.
    std::vector<Derivative> derivatives = {};
    std::vector<Word> indices = {};
  };

  std::optional<DerivativeKind> slashed_derivative(const Node& node) const {
    if (node.kind != Node::Kind::call || node.text != "slash" || node.operands.size() != 1 ||
        node.operands[0].kind != Node::Kind::name || !node.operands[0].indices.empty())
      return std::nullopt;
    return expansion_.derivative_named({Node::Kind::name, {}, node.operands[0].text, {{"mu"}}},
                                       context_);
  }

  bool is_operator(const Node& node) const {
    return slashed_derivative(node) ||
           (node.kind == Node::Kind::name && expansion_.derivative_named(node, context_));
  }

  /// It ends in a derivative that acts beyond its bracket, as in (i slash(D) - m) psi.
  bool waits_for_field(const Node& node) const {
    const auto waits = [&](const Node& part) { return waits_for_field(part); };
    if (node.kind == Node::Kind::sum || node.kind == Node::Kind::negative)
      return std::ranges::any_of(node.operands, waits);
    if (node.kind != Node::Kind::product) return is_operator(node);
    const auto last = std::find_if(node.operands.rbegin(), node.operands.rend(), waits);
    return last != node.operands.rend() &&
           std::all_of(node.operands.rbegin(), last, [&](const Node& later) {
             return expansion_.value(later, context_.underived()).constant;
           });
  }

  FieldTensor multiplied_out(const std::vector<const Node*>& nodes, std::size_t position) const {
    const Node& bracket = *nodes[position];
    const auto with_in_its_place = [&](const Node* first, std::size_t count) {
      std::vector<const Node*> replaced(nodes.begin(), nodes.begin() + static_cast<long>(position));
      for (std::size_t k = 0; k < count; ++k) replaced.push_back(first + k);
      replaced.insert(replaced.end(), nodes.begin() + static_cast<long>(position) + 1, nodes.end());
      return expansion_.product(replaced, context_);
    };
    if (bracket.kind == Node::Kind::product)
      return with_in_its_place(bracket.operands.data(), bracket.operands.size());
    FieldTensor sum;
    for (const Node& part : bracket.operands)
      add_aligned(expansion_.algebra_, sum, with_in_its_place(&part, 1), part.place);
    return bracket.kind == Node::Kind::negative ? expansion_.algebra_.scaled(sum, -1) : sum;
  }

  void read(const std::vector<const Node*>& nodes) {
    Factor waiting{nullptr, {}};
    std::vector<std::size_t> undecided;
    for (const Node* node : nodes) {
      if (is_operator(*node)) {
        const auto slashed = slashed_derivative(*node);
        const Word index =
            slashed ? Word{"mu_" + expansion_.fresh_index(), node->place} : node->indices[0];
        if (slashed) {
          factors_.push_back(
              {nullptr, node->place, with_indices(expansion_.algebra_, dirac_gamma(), {index})});
        }
        waiting.derivatives.push_back(
            {slashed ? *slashed : *expansion_.derivative_named(*node, context_),
             expansion_.fresh_index()});
        waiting.indices.push_back(index);
        waiting.place = node->place;
        continue;
      }
      Factor& factor = factors_.emplace_back(Factor{node, node->place});
      if (depends_on_neighbours(*node) && !expansion_.is_users(*node, context_)) {
        undecided.push_back(factors_.size() - 1);
        continue;
      }
      const bool repeats =
          factors_.size() > 1 && (&factor - 1)->node == node && (&factor - 1)->indices.empty();
      factor.plain = repeats ? (&factor - 1)->plain : expansion_.value(*node, context_.underived());
      if (factor.plain.constant || waiting.indices.empty()) continue;
      std::swap(factor.derivatives, waiting.derivatives);
      std::swap(factor.indices, waiting.indices);
      factor.plain = derived(factor, {});
    }
    if (!waiting.indices.empty())
      throw Mistake(waiting.place, "no field follows this derivative in its product");
    for (const std::size_t position : undecided) decide(position);
  }

  /// T[a] is the generator for the field on which it acts.
  void decide(std::size_t position) {
    std::vector<const FieldTensor*> neighbours;
    for (std::size_t step = 1; step < factors_.size(); ++step)
      neighbours.push_back(&factors_[(position + step) % factors_.size()].plain);
    Factor& factor = factors_[position];
    factor.plain = located(factor.place, [&] {
      return expansion_.name(*factor.node, context_.underived(), neighbours);
    });
  }

  FieldTensor derived(const Factor& factor, std::vector<Derivative> derivatives) const {
    derivatives.insert(derivatives.end(), factor.derivatives.begin(), factor.derivatives.end());
    FieldTensor result = expansion_.value(*factor.node, {context_.arguments, derivatives});
    for (OpenIndex& index : result.indices) {
      const auto own = std::ranges::find(factor.derivatives, index.name.text, &Derivative::index);
      if (own != factor.derivatives.end())
        index.name = factor.indices[own - factor.derivatives.begin()];
    }
    return with_traces(expansion_.algebra_, std::move(result));
  }

  /// The product rule for the derivatives from `next` on.
  void share_out(std::size_t next, std::vector<std::vector<Derivative>>& shares, FieldTensor& sum) {
    if (next == context_.derivatives.size())
      return add_aligned(expansion_.algebra_, sum, term(shares), factors_[0].place);
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      if (factors_[k].plain.constant) continue;
      shares[k].push_back(context_.derivatives[next]);
      share_out(next + 1, shares, sum);
      shares[k].pop_back();
    }
  }

  FieldTensor term(const std::vector<std::vector<Derivative>>& shares) const {
    std::vector<FieldTensor> values;
    std::vector<Place> places;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      values.push_back(shares[k].empty() ? factors_[k].plain : derived(factors_[k], shares[k]));
      places.push_back(factors_[k].place);
    }
    return product_of(expansion_.algebra_, values, places);
  }

  Expansion& expansion_;
  const Context& context_;
  std::vector<Factor> factors_;
};

FieldTensor Expansion::product(const std::vector<const Node*>& factors, const Context& context) {
  if (++depth_ > limits::nesting) throw Mistake(factors[0]->place, "the formula nests too deeply");
  algebra_.spend(factors.size());
  FieldTensor result = Product(*this, context).value(factors);
  --depth_;
  return result;
}

}  // namespace helicheck::lag
