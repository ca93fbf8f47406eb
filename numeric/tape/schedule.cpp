// From the nodes of a Recorder to a Tape: which steps are needed, their order, and their slots.
#include <algorithm>
#include <map>

#include "numeric/tape/recorder.h"

namespace helicheck {

std::vector<bool> Recorder::needed_for(const std::vector<std::uint32_t>& outputs) const {
  std::vector<bool> needed(nodes_.size());
  for (const std::uint32_t node : outputs) needed[node] = true;
  for (auto node = static_cast<std::uint32_t>(nodes_.size()) - 1; node > inputs_; --node) {
    if (!needed[node]) continue;
    for (const Product& product : products_of(node)) needed[product.a] = needed[product.b] = true;
  }
  return needed;
}

/// The two parts of a complex number are recorded one after the other, with the same operands.
std::vector<bool> Recorder::first_twins(const std::vector<bool>& needed) const {
  constexpr int no_twins = -1;
  const auto likeness_to_next = [&](std::uint32_t node) {
    const std::uint32_t next = node + 1;
    if (next >= nodes_.size() || !needed[node] || !needed[next] ||
        nodes_[node].count != nodes_[next].count || nodes_[node].operation != StepKind::none ||
        nodes_[next].operation != StepKind::none) {
      return no_twins;
    }
    int shared = 0;
    const Product* mine = products_of(node).data();
    for (const Product& other : products_of(next)) {
      if (other.a == node) return no_twins;
      if (other.b != 0 && (other.a == mine->a || other.b == mine->b)) ++shared;
      ++mine;
    }
    return shared;
  };
  std::vector<bool> has_twin(nodes_.size());
  for (std::uint32_t node = inputs_ + 1; node < nodes_.size(); ++node) {
    if (has_twin[node - 1]) continue;
    const int likeness = likeness_to_next(node);
    has_twin[node] = likeness != no_twins && likeness >= likeness_to_next(node + 1);
  }
  return has_twin;
}

/// Depth first, so that a value is used soon after it is made. Twins stay together.
std::vector<std::uint32_t> Recorder::schedule(const std::vector<std::uint32_t>& outputs,
                                              const std::vector<bool>& has_twin) const {
  std::vector<std::uint32_t> order;
  std::vector<bool> seen(nodes_.size());
  const auto visit = [&](const auto& self, std::uint32_t wanted) -> void {
    if (wanted <= inputs_ || seen[wanted]) return;
    const std::uint32_t first = has_twin[wanted - 1] ? wanted - 1 : wanted;
    const std::uint32_t last = has_twin[first] ? first + 1 : first;
    seen[first] = seen[last] = true;
    for (std::uint32_t node = first; node <= last; ++node) {
      for (const Product& product : products_of(node)) {
        self(self, product.a);
        self(self, product.b);
      }
    }
    for (std::uint32_t node = first; node <= last; ++node) order.push_back(node);
  };
  for (const std::uint32_t node : outputs) visit(visit, node);
  return order;
}

Tape Recorder::finish(const std::vector<Value>& outputs) {
  std::vector<std::uint32_t> output_nodes;
  for (const Value& output : outputs) {
    std::vector<Product> products;
    if (!output.is_zero()) products.push_back({output.node, 0, {output.scale, output.constant}});
    output_nodes.push_back(shared_node(products, StepKind::none));
  }
  const std::vector<bool> has_twin = first_twins(needed_for(output_nodes));
  const std::vector<std::uint32_t> order = schedule(output_nodes, has_twin);
  std::vector<std::uint32_t> uses(nodes_.size());
  std::size_t terms = 0;
  for (const std::uint32_t node : output_nodes) ++uses[node];
  for (const std::uint32_t node : order) {
    terms += nodes_[node].count;
    for (const Product& product : products_of(node)) {
      ++uses[product.a];
      ++uses[product.b];
    }
  }

  Tape tape{.constants = constants_, .tower = tower_, .inputs = inputs_, .slots = inputs_ + 1};
  if (tower_) tape.tower_parameters = parameters_;
  tape.terms.reserve(terms);
  tape.steps.reserve(order.size());
  std::vector<std::uint32_t> slot(nodes_.size());
  for (std::uint32_t node = 0; node <= inputs_; ++node) slot[node] = node;
  std::vector<std::uint32_t> free_slots;
  std::map<Coefficient, std::uint32_t> coefficients;
  for (const std::uint32_t node : order) {
    for (const Product& product : products_of(node)) {
      const auto [entry, is_new] =
          coefficients.try_emplace(product.coefficient, tape.coefficients.size());
      if (is_new) tape.coefficients.push_back(product.coefficient);
      tape.terms.push_back({slot[product.a], slot[product.b], entry->second});
      for (const std::uint32_t operand : {product.a, product.b}) {
        if (--uses[operand] == 0 && operand > inputs_) free_slots.push_back(slot[operand]);
      }
    }
    if (free_slots.empty()) free_slots.push_back(tape.slots++);
    slot[node] = free_slots.back();
    free_slots.pop_back();
    tape.steps.push_back({slot[node], nodes_[node].count, nodes_[node].operation, has_twin[node]});
  }
  for (const std::uint32_t node : output_nodes) tape.outputs.push_back(slot[node]);
  return tape;
}

}  // namespace helicheck
